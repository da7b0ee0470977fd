# Getting what the build needs, and installing or packing what it makes.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
MANDIR ?= $(PREFIX)/share/man
LDCONFIG ?= ldconfig

DIST := $(BUILD)/libbgemix-$(VERSION).tar.gz

.PHONY: deps install uninstall dist

deps:
	@CC='$(CC)' BLAS_LIBS='$(BLAS_LIBS)' sh pkgconfig/deps.sh

# Under -j, goals run side by side: nothing may be compiled until the packages are there.
ifneq ($(filter deps,$(MAKECMDGOALS)),)
$(BUILD)/obj/lib $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard */*.c */*/*.c)): | deps
endif

# A path as one word of the shell, under DESTDIR; and as the replacement in a sed command.
quoted = '$(subst ','\'',$(1))'
staged = $(call quoted,$(DESTDIR)$(1))
replace = -e $(call quoted,s|@$(1)@|$(subst |,\|,$(subst &,\&,$(subst \,\\,$($(1)))))|g)

define install_template
sed $(foreach name,LIBDIR INCLUDEDIR VERSION SONAME LIB_LIBS,$(call replace,$(name))) \
    pkgconfig/$(1).in > $(call staged,$(2)/$(1))
chmod 644 $(call staged,$(2)/$(1))
endef

# A staged copy is not the system's yet, and only root may refresh the loader's cache.
refresh_loader = $(if $(DESTDIR),,@[ "$$(id -u)" != 0 ] || PATH="$$PATH:/sbin" $(LDCONFIG) || true)

install: all
	umask 022 && mkdir -p $(call staged,$(BINDIR)) $(call staged,$(INCLUDEDIR)/bgemix) \
	    $(call staged,$(LIBDIR)/pkgconfig) $(call staged,$(LIBDIR)/cmake/bgemix) \
	    $(call staged,$(MANDIR)/man1)
	install -m 644 include/bgemix.h $(call staged,$(INCLUDEDIR))
	install -m 644 include/bgemix/*.h $(call staged,$(INCLUDEDIR)/bgemix)
	install -m 644 $(STATIC) $(SHARED) $(call staged,$(LIBDIR))
	ln -sf $(notdir $(SHARED)) $(call staged,$(LIBDIR)/$(SONAME))
	ln -sf $(SONAME) $(call staged,$(LIBDIR)/libbgemix.so)
	install -m 755 $(TOOL) $(call staged,$(BINDIR))
	install -m 644 src/bgemix.1 $(call staged,$(MANDIR)/man1)
	sh pkgconfig/write_pc.sh $(foreach name,PREFIX LIBDIR INCLUDEDIR VERSION LIB_LIBS,\
	    $(call quoted,$($(name)))) > $(call staged,$(LIBDIR)/pkgconfig/bgemix.pc)
	chmod 644 $(call staged,$(LIBDIR)/pkgconfig/bgemix.pc)
	$(call install_template,bgemix-config.cmake,$(LIBDIR)/cmake/bgemix)
	$(call install_template,bgemix-config-version.cmake,$(LIBDIR)/cmake/bgemix)
	$(refresh_loader)

uninstall:
	rm -f $(call staged,$(BINDIR)/bgemix) $(call staged,$(MANDIR)/man1/bgemix.1)
	rm -f $(foreach header,bgemix.h $(patsubst include/%,%,$(wildcard include/bgemix/*.h)),\
	    $(call staged,$(INCLUDEDIR)/$(header)))
	rm -f $(foreach file,$(notdir $(STATIC) $(SHARED)) $(SONAME) libbgemix.so pkgconfig/bgemix.pc \
	    cmake/bgemix/bgemix-config.cmake cmake/bgemix/bgemix-config-version.cmake,\
	    $(call staged,$(LIBDIR)/$(file)))
	rmdir $(call staged,$(INCLUDEDIR)/bgemix) $(call staged,$(LIBDIR)/cmake/bgemix) \
	    2>/dev/null || true
	$(refresh_loader)

# The last commit, without any changes made since.
dist:
	@mkdir -p $(BUILD)
	git archive --prefix=libbgemix-$(VERSION)/ --output=$(DIST) HEAD
