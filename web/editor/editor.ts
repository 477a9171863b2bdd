// CodeMirror, behind the few calls that web/src/editor.rs makes. Everything about the language comes from Rust.

import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { type ChangeSpec, EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, keymap, lineNumbers, type ViewUpdate } from "@codemirror/view";
import { complete, type Vocabulary } from "./complete.ts";
import { highlighting, type Tokenizer } from "./highlight.ts";
import { type Marks, marking, type Range, setMarks, setRevealed } from "./marks.ts";
import { foldingProse, setProse } from "./prose.ts";
import { runMarks, setCurrentQuery, setQueries } from "./run-marks.ts";

interface Outline extends Vocabulary {
  messages: [Range, "error" | "warning" | "note", string][];
  queries: Range[];
  prose: Range[];
}

/** In a longer text the cursor is not followed, since finding its byte offset means encoding all before it. */
const LONGEST_FOLLOWED: number = 200_000;

export class SemnetEditor {
  private readonly view: EditorView;
  private readonly extensions: Extension;
  private vocabulary: Vocabulary = { names: [], words: [] };

  constructor(
    parent: Element,
    tokens: Tokenizer,
    private readonly onEdit: (text: string) => void,
    private readonly onCursor: (byte: number | undefined) => void,
    onRun: (query: number) => void,
  ) {
    const language: object = { closeBrackets: { brackets: ["(", "{", '"'] }, commentTokens: { line: ";" } };
    this.extensions = [
      lineNumbers(),
      runMarks(onRun),
      history(),
      drawSelection(),
      closeBrackets(),
      search({ top: true }),
      autocompletion({ icons: false, override: [(context) => complete(context, this.vocabulary, tokens)] }),
      highlighting(tokens),
      marking,
      foldingProse,
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorState.languageData.of(() => [language]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Text of the knowledge base", tabindex: "0" }),
      // A dropped file opens as a draft of its own, and is not pasted into this one.
      EditorView.domEventHandlers({ drop: (event: DragEvent): boolean => Boolean(event.dataTransfer?.files.length) }),
      EditorView.updateListener.of((update: ViewUpdate): void => this.report(update)),
    ];
    this.view = new EditorView({ parent });
    // An edit made in a picture is undone by the same keys.
    document.addEventListener("keydown", (event: KeyboardEvent): void => {
      const isInText: boolean =
        event.target instanceof Element &&
        event.target.closest(".cm-editor, input:not([type=checkbox], [type=range])") !== null;
      if (isInText || !(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(event.key)) return;
      event.preventDefault();
      SemnetEditor.stepHistory(event.shiftKey || event.key === "y");
    });
  }

  private report({ docChanged, selectionSet, focusChanged, state, view }: ViewUpdate): void {
    if (docChanged) this.onEdit(state.doc.toString());
    if (!(docChanged || selectionSet || focusChanged)) return;
    const isFollowed: boolean = view.hasFocus && state.doc.length <= LONGEST_FOLLOWED;
    const before: string = isFollowed ? state.sliceDoc(0, state.selection.main.head) : "";
    this.onCursor(isFollowed ? new TextEncoder().encode(before).length : undefined);
  }

  private fits([, to]: Range): boolean {
    return to <= this.view.state.doc.length;
  }

  /** Scrolls the editor alone. On a phone, scrolling the page too would take the picture out of sight. */
  private scrollTo(position: number): void {
    const { top, bottom } = this.view.lineBlockAt(position);
    const scroller: HTMLElement = this.view.scrollDOM;
    if (top < scroller.scrollTop || bottom + 40 > scroller.scrollTop + scroller.clientHeight) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }

  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
    this.view.scrollDOM.scrollTop = 0;
  }

  setOutline(outline: Outline): void {
    this.vocabulary = outline;
    const diagnostics: Diagnostic[] = outline.messages
      .filter(([range]) => this.fits(range))
      .map(([[from, to], severity, message]) => ({
        from,
        to,
        message,
        severity: severity === "note" ? "info" : severity,
      }));
    const queries: Range[] = outline.queries.filter((range) => this.fits(range));
    const prose: Range[] = outline.prose.filter((range) => this.fits(range));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), {
      effects: [setQueries.of(queries), setProse.of(prose)],
    });
  }

  setMarks(marks: Marks & { query?: number }): void {
    const inUse: Range[] = marks.inUse.filter((range) => this.fits(range));
    const related: Range[] = marks.related.filter((range) => this.fits(range));
    this.view.dispatch({ effects: [setMarks.of({ inUse, related }), setCurrentQuery.of(marks.query ?? null)] });
    if (inUse[0] && !this.view.hasFocus) this.scrollTo(inUse[0][0]);
  }

  change(edits: [Range, string][]): void {
    const changes: ChangeSpec[] = edits.map(([[from, to], insert]) => ({ from, to, insert }));
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
    if (edits[0]) this.scrollTo(edits[0][0][0]);
  }

  static stepHistory(isRedo: boolean): void {
    const view: EditorView | null = EditorView.findFromDOM(document.body);
    if (view) (isRedo ? redo : undo)(view);
  }

  reveal(from: number, to: number): void {
    if (!this.fits([from, to])) return;
    this.view.dispatch({ effects: setRevealed.of([from, to]) });
    this.scrollTo(from);
  }
}
