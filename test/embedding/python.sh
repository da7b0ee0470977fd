#!/bin/bash
source test/support/check.sh
use_installed_copy python

# Debian's Python, which has NumPy. Nothing is downloaded.
/usr/bin/python3 -m venv --system-site-packages --without-pip "$work/venv"
quietly "$work/venv/bin/python" -m pip install --no-index --no-build-isolation .
rm -r bgemix build
timeout 300 "$work/venv/bin/python" -m unittest discover -s tests

cd ../data
code_in embedding.md python >manual.py
quietly "$work/venv/bin/python" manual.py
