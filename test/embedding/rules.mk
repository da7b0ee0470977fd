# Each script builds and runs one folder of examples against a copy installed outside the checkout.
# manual.sh checks the manual's links and commands instead.

EMBEDDING_CHECKS := check-c check-cpp check-manual check-mpi check-python check-r

.PHONY: check-embedding $(EMBEDDING_CHECKS)

check-embedding: $(EMBEDDING_CHECKS)

$(EMBEDDING_CHECKS): check-%: all
	BUILD=$(BUILD) bash test/embedding/$*.sh
