// The menu of examples. They are the specs of the manual.

import calcScanner from "../../testdata/calc/calc.l";
import calc from "../../testdata/calc/calc.y";
import sampleInput from "../../testdata/sample/input.txt";
import sampleScanner from "../../testdata/sample/sample.l";
import sample from "../../testdata/sample/sample.y";
import ambiguous from "../../testdata/textbook/ambiguous-expr.cfg";
import danglingElse from "../../testdata/textbook/dangling-else.cfg";
import predictive from "../../testdata/textbook/expr-ll.cfg";
import expr from "../../testdata/textbook/expr.cfg";
import lvalue from "../../testdata/textbook/lvalue.cfg";
import tokens from "../../testdata/textbook/tokens.l";
import type { State } from "./protocol";

const BLANK: State = { grammar: "", scanner: "", input: "", view: "explain", method: "" };
export const FIRST: State = { ...BLANK, grammar: expr, input: "id * ( id + id )", view: "trace", method: "slr" };

export const EXAMPLES: Record<string, State> = {
  "Expressions, by SLR": FIRST,
  "Expressions, by LL(1)": { ...FIRST, grammar: predictive, method: "ll1" },
  "An ambiguous grammar": { ...FIRST, grammar: ambiguous, input: "id + id * id", method: "general" },
  "The dangling else": { ...BLANK, grammar: danglingElse, input: "i b t i b t a e a" },
  "LALR, but not SLR": { ...BLANK, grammar: lvalue, input: "* id = id", method: "lalr" },
  "A pattern's automata": { ...BLANK, scanner: "%%\n(a|b)*abb   return MATCH;\n", input: "ababb", view: "automata" },
  "The longest match": { ...BLANK, scanner: tokens, input: "if iffy 3.x", view: "scan" },
  "A calculator in Rust": { ...BLANK, grammar: calc, scanner: calcScanner, input: "1 + 2 * 3\n", view: "trace" },
  "The sample language": { ...BLANK, grammar: sample, scanner: sampleScanner, input: sampleInput, view: "trace" },
};
