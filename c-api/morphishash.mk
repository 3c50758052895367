# Include this in a GNU Makefile, add $(MPH_CFLAGS) to the compiler's flags, and link $(MPH_LIBRARY).
# Set MPH_TARGET to a Rust target first, unless the library is for this machine. See docs/c-build.md.

MPH_DIR := $(abspath $(dir $(lastword $(MAKEFILE_LIST))))
MPH_TARGET ?= $(shell rustc --print host-tuple 2>/dev/null)
MPH_CARGO ?= cargo rustc --target $(MPH_TARGET)
MPH_BUILD_DIR ?= $(MPH_DIR)/target

MPH_CFLAGS := -I$(MPH_DIR)/include
MPH_OBJECT := $(abspath $(MPH_BUILD_DIR))/$(MPH_TARGET)/morphishash.o
MPH_LIBRARY := $(dir $(MPH_OBJECT))libmorphishash.a

mph_original := $(dir $(MPH_OBJECT))release/morphishash.emitted
mph_default_goal := $(.DEFAULT_GOAL)

# Cargo's own archive also holds Rust's memcpy, division and floating-point routines, which would displace those of the
# program's libc and libgcc. So this one has only the library's object.
$(MPH_LIBRARY): $(MPH_OBJECT)
	$(AR) rcs $@ $<

# Cargo would not restore a deleted object, so the original stays among its own files and this is a copy.
$(MPH_OBJECT): mph_ask_cargo
	$(if $(MPH_TARGET),,$(error To build the morphishash library, put Rust 1.88 or later on PATH))
	+MPH_INCREMENTAL=1 $(MPH_CARGO) --quiet --locked --release --manifest-path $(MPH_DIR)/Cargo.toml \
	    --target-dir $(MPH_BUILD_DIR) -- --emit obj=$(mph_original)
	cmp -s $(mph_original) $@ || cp $(mph_original) $@

.PHONY: mph_ask_cargo
.DEFAULT_GOAL := $(mph_default_goal)
