// Colours and bracket matching, both from the Rust lexer, so that a bracket in a comment or a string is not one.

import { type Extension, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";

/** Gives a start, an end and a position in CLASSES for each token. */
export type Tokenizer = (text: string) => Uint32Array;

const CLASSES = ["open", "close", "comment", "word", "relation", "variable", "value", "option", "fault"] as const;

export interface Token {
  from: number;
  to: number;
  kind: (typeof CLASSES)[number];
}

/** How much text beyond the viewport is read, to find the comment or the bracket that it is in. */
const MARGIN: number = 20_000;

export function tokensOf(text: string, offset: number, tokenize: Tokenizer): Token[] {
  const flat: Uint32Array = tokenize(text);
  return Array.from({ length: flat.length / 3 }, (_, at: number): Token => {
    const [from = 0, to = 0, kind = 0] = flat.subarray(at * 3, at * 3 + 3);
    return { from: offset + from, to: offset + to, kind: CLASSES[kind] ?? "fault" };
  });
}

/** The bracket beside the cursor, and its partner if it has one. */
function bracketsAt(cursor: number, tokens: Token[]): Token[] {
  const brackets: Token[] = tokens.filter(({ kind }) => kind === "open" || kind === "close");
  const closing: number = brackets.findIndex(({ kind, to }) => kind === "close" && to === cursor);
  const start: number = closing >= 0 ? closing : brackets.findIndex(({ from, to }) => from === cursor || to === cursor);
  const own: Token | undefined = brackets[start];
  if (!own) return [];
  let depth: number = 0;
  const onward: Token[] = own.kind === "open" ? brackets.slice(start) : brackets.slice(0, start + 1).reverse();
  for (const bracket of onward) {
    depth += bracket.kind === own.kind ? 1 : -1;
    if (depth === 0) return [own, bracket];
  }
  return [own];
}

function decorate(view: EditorView, tokenize: Tokenizer): DecorationSet {
  const { state, viewport } = view;
  const from: number = state.doc.lineAt(Math.max(0, viewport.from - MARGIN)).from;
  const tokens: Token[] = tokensOf(state.sliceDoc(from, viewport.to + MARGIN), from, tokenize);
  const paired: Token[] = view.hasFocus ? bracketsAt(state.selection.main.head, tokens) : [];
  const builder: RangeSetBuilder<Decoration> = new RangeSetBuilder();
  for (const token of tokens.filter(({ from, to }) => to >= viewport.from && from <= viewport.to)) {
    const pairing: string = paired.length === 2 ? " matched" : " unmatched";
    const className: string = `token-${token.kind}${paired.includes(token) ? pairing : ""}`;
    builder.add(token.from, token.to, Decoration.mark({ class: className }));
  }
  return builder.finish();
}

export function highlighting(tokenize: Tokenizer): Extension {
  class Highlighter {
    decorations: DecorationSet;

    constructor(view: EditorView) {
      this.decorations = decorate(view, tokenize);
    }

    update({ docChanged, viewportChanged, selectionSet, focusChanged, view }: ViewUpdate): void {
      if (docChanged || viewportChanged || selectionSet || focusChanged) this.decorations = decorate(view, tokenize);
    }
  }
  return ViewPlugin.fromClass(Highlighter, { decorations: (plugin: Highlighter) => plugin.decorations });
}
