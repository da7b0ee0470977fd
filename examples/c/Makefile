# Builds the C examples against an installed libbgemix.

PROGRAMS := quick_start step_by_step hill_climb host_loop
CFLAGS ?= -O2 -Wall -Wextra

all: $(PROGRAMS)

%: %.c example.h
	$(CC) $(CFLAGS) $< $(shell pkg-config --cflags --libs bgemix) -lm -o $@

clean:
	rm -f $(PROGRAMS)

.PHONY: all clean
