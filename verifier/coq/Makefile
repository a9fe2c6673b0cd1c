# Proves the checker sound, extracts it, and builds build/subcert-recheck. docs/recheck.md is the manual.

COQ_SOURCES := $(wildcard trusted/*.v checker/*.v model/*.v proofs/*.v *.v)
COQ_PATH := -Q build/coq Subcert
COQC := timeout 600 coqc -q -noglob -w +default

# Each module comes after those that it uses.
DRIVER := number text blake3 codec json document conventions search diagnosis limits evaluation files main
# Every warning is an error, but for wildcards in patterns (4) and for overloaded names (40 to 42).
OCAMLOPT := ocamlfind ocamlopt -package unix,yojson,uutf,ocamlgraph -I build/ocaml -O3 -strict-sequence \
	-w +a-4-40-41-42-70 -warn-error +a

# Sources are compiled through links, so that all output stays under build/.
COQ_LINKS := $(addprefix build/coq/,$(notdir $(COQ_SOURCES)))
DRIVER_LINKS := $(DRIVER:%=build/ocaml/%.ml)
vpath %.v trusted checker model proofs

.DELETE_ON_ERROR:
.PHONY: all coqchk clean

all: build/subcert-recheck

build/subcert-recheck: build/audited build/ocaml/verified.cmx $(DRIVER_LINKS)
	$(OCAMLOPT) -linkpkg build/ocaml/verified.cmx $(DRIVER_LINKS) -o $@

# In the list of assumptions, each starts a line. An admitted lemma is one of them.
build/audited: build/coq/Audit.vo trusted/axioms.txt $(COQ_SOURCES)
	grep -o '^[^ ]\+' build/coq/assumptions.out | grep -vx Axioms: | LC_ALL=C sort | diff trusted/axioms.txt -
	@! grep -nE '\b(Admitted|Axioms?|Parameters?|Conjecture)\b|Extract +(Inlined +)?Constant|ExtrOcaml' $(COQ_SOURCES)
	@touch $@

# Checks the compiled proofs again, with Coq's separate checker.
coqchk: build/coq/Audit.vo
	timeout 600 coqchk -silent $(COQ_PATH) $(addprefix -norec ,$(filter-out %/Extract.vo,$(COQ_LINKS:.v=.vo)))

build/ocaml/verified.cmx: build/coq/Extract.vo
	ocamlfind ocamlopt -I build/ocaml -O3 -inline 100 -w -a -c build/ocaml/verified.mli build/ocaml/verified.ml

build/coq/%.vo: build/coq/%.v
	@mkdir -p build/ocaml
	$(COQC) $(COQ_PATH) $<

$(COQ_LINKS): build/coq/%.v: %.v
	@mkdir -p $(@D) && ln -sf ../../$< $@

$(DRIVER_LINKS): build/ocaml/%.ml: driver/%.ml
	@mkdir -p $(@D) && ln -sf ../../$< $@

build/coq/dependencies: $(COQ_LINKS)
	@coqdep $(COQ_PATH) $^ > $@

clean:
	rm -rf build

ifneq ($(MAKECMDGOALS),clean)
include build/coq/dependencies
endif
