// Runs the TextMate grammars on VS Code's own engine, with the grammars of Rust and C that it ships.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const registry = new Registry({
  onigLib: loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm")).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: async (scope) => {
    const name = scope.replace("source.", "");
    const path = `${["yacc", "lex"].includes(name) ? "syntaxes" : "node_modules/tm-grammars/grammars"}/${name}.json`;
    return existsSync(path) ? parseRawGrammar(readFileSync(path, "utf8"), path) : null;
  },
});

/** The scopes of each character. */
async function scopesOf(language: string, text: string): Promise<string[]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert(grammar);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const at = (column: number): string => tokens.findLast((it) => it.startIndex <= column)?.scopes.join(" ") ?? "";
    return Array.from({ length: line.length + 1 }, (_, column) => at(column));
  });
}

/** In `marked`, the text of each `«text→scope»` has that scope, and that of each `«text→!scope»` has not. */
async function check(language: string, marked: string): Promise<void> {
  const mark = /«([^→]*)→(!?)([^»]*)»/g;
  const scopes = await scopesOf(language, marked.replace(mark, "$1"));
  for (const { 1: text = "", 2: not, 3: scope = "", index } of marked.matchAll(mark)) {
    const start = marked.slice(0, index).replace(mark, "$1").length;
    for (const found of scopes.slice(start, start + text.length)) {
      assert.equal(found.includes(scope), !not, `${text} is ${found}`);
    }
  }
}

test("a grammar", () =>
  check(
    "yacc",
    `«%{→keyword.control»
«use→keyword.other.rust» std::fmt;
«%}→keyword.control»
%{ «const→rust» A: u8 = 1; %} «%union→keyword.control» { n: «f64→numeric.rust» }
%define «parse.error→property-name» «detailed→constant»
«%token→keyword.control» «<Vec<fn() -> u8>>→entity.name.type» «NUMBER→enummember» «300→numeric» «"%% {"→string»
«%rule→keyword» «%inline→keyword» «pair→entity.name.function»(A, B) : A B ;
«%%→section»
«/* { */→comment»
«sum→entity.name.function» <u8> «:→operator» «sum→!entity»[«left→label»] «'{'→string» NUMBER«*→operator» {
        «let→rust» s = («"}$1"→!reference», '}', f(«$left→reference», «@1→reference», «$<u8>-1→reference»)); // }
        fn inner() { if true { } }
        «$$→reference» = match s { n«@→!reference»Some(_) => «1→meta.embedded.block.rust» };
    }
    «| error→!embedded» «%dprec→keyword» 2 «%merge→keyword» <f> «%?→keyword»{ «$1→reference» } «;→!embedded»
«%%→section»
«fn→keyword.other.fn.rust» main() { «%%→!section» }`,
  ));

test("a scanner", () =>
  check(
    "lex",
    `«%option→keyword» «unicode→property-name»
%x «QUOTED→namespace»
%param { n: &«mut→rust» u8 }
«DIGIT→entity.name.function»  «[0-9 ]→character-class»  «/* digit */→comment»
«%%→section»
    «let→storage.type.rust» depth = 0;
«{DIGIT}→entity.name.function»«+→quantifier»«" {"→string.quoted»«\\ →escape»«[]" [:alpha:]]→character-class»   «return→keyword.control.rust» 1;
"/*"    {
    «if→keyword.control.rust» a { b('}'); }
}
«/* between rules */→comment»
<«QUOTED→namespace»>{
    «if→string.regexp»  «// }→comment»
    «<<EOF>>→keyword.control.lex» { }
}
«fn→string.regexp» ;
«%%→section»
«fn→keyword.other.fn.rust» main() {}`,
  ));

test("C, also where it leaves something open", () =>
  check(
    "yacc",
    `%{
#«include→source.yacc meta.embedded.block.rust meta.embedded.block.c» <stdio.h>
int f( {
%}
«%token→!embedded» A
%%
s : A { printf("%d }", «$1→reference»); } «| A→!embedded» ;
%%
«int→storage.type.built-in.primitive.c» main() {}`,
  ));

test("in each example, no action runs on into the rules after it", async () => {
  const paths = readdirSync("../../testdata", { recursive: true, encoding: "utf8" });
  const specs = paths.filter((path) => /^(?!faults|release|port).*\.[yl]$/.test(path));
  assert(specs.length > 20);
  for (const path of specs) {
    const text = readFileSync(`../../testdata/${path}`, "utf8");
    const scopes = await scopesOf(path.endsWith("y") ? "yacc" : "lex", `${text}\n%%`);
    const marks = [...`${text}\n%%`.matchAll(/^%%/gm)].slice(0, 2);
    assert(marks.every(({ index }) => scopes[index]?.includes("section")), path);
  }
});
