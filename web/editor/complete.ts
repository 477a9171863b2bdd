// Completion of the knowledge base's own names and the language's words.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { Line } from "@codemirror/state";
import { type Token, type Tokenizer, tokensOf } from "./highlight.ts";

export interface Vocabulary {
  /** Each name, and how often it is written. */
  names: [string, number][];
  words: string[];
}

export function complete(
  context: CompletionContext,
  vocabulary: Vocabulary,
  tokenize: Tokenizer,
): CompletionResult | null {
  const typed: { from: number; text: string } | null = context.matchBefore(/[^\s(){};"]*/);
  if (!typed || (typed.text.length < 2 && !context.explicit) || typed.text.startsWith("?")) return null;
  const line: Line = context.state.doc.lineAt(context.pos);
  const last: Token | undefined = tokensOf(context.state.sliceDoc(line.from, context.pos), line.from, tokenize).at(-1);
  if (last?.to === context.pos && ["comment", "fault", "value"].includes(last.kind)) return null;

  // Typing is running, so the start of the very name being typed is by now a name that is written once.
  const isOwnEcho = ([name, uses]: [string, number]): boolean => uses === 1 && typed.text.startsWith(name);
  const names: Completion[] = vocabulary.names
    .filter((name) => !isOwnEcho(name))
    .map(([label]) => ({ label, boost: 1 }));
  const isHead: boolean = context.state.sliceDoc(typed.from - 1, typed.from) === "(";
  const words: Completion[] = isHead ? vocabulary.words.map((label) => ({ label, detail: "built in" })) : [];
  return { from: typed.from, options: [...names, ...words] };
}
