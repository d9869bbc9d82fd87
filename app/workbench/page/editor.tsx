// A text with line numbers and colours, to edit or only to read.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import {
  bracketMatching,
  defaultHighlightStyle,
  StreamLanguage,
  type StreamParser,
  syntaxHighlighting,
} from "@codemirror/language";
import { c, cpp } from "@codemirror/legacy-modes/mode/clike";
import { fortran } from "@codemirror/legacy-modes/mode/fortran";
import { typescript } from "@codemirror/legacy-modes/mode/javascript";
import { julia } from "@codemirror/legacy-modes/mode/julia";
import { python } from "@codemirror/legacy-modes/mode/python";
import { stex } from "@codemirror/legacy-modes/mode/stex";
import { Annotation, EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const MODES = {
  // JSON with comments has C's tokens.
  json: c,
  claims: c,
  ts: typescript,
  c,
  cpp,
  opencl: c,
  fortran,
  fortran77: fortran,
  python,
  julia,
  latex: stex,
  markdown: stex,
} satisfies Record<string, StreamParser<unknown>>;

const THEME = EditorView.theme({
  "&": { maxHeight: "var(--editor-height)", fontSize: "13px" },
  "&.cm-focused": { outline: "2px solid var(--accent)" },
  ".cm-scroller": { overflow: "auto", fontFamily: "var(--code)" },
  ".cm-content, .cm-gutter": { minHeight: "9rem" },
});

/** Marks a change that came from the page, and need not be told to it. */
const fromOutside = Annotation.define<boolean>();

interface Props {
  readonly label: string;
  readonly text: string;
  readonly language: keyof typeof MODES;
  readonly hint?: string;
  /** Without it, the text is read-only. */
  onChange?(text: string): void;
}

export function Editor(props: Props): VNode {
  const { label, text, language, hint } = props;
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    // In a shadow root CodeMirror adds its styles without a <style>, which the page's policy would refuse.
    const parent = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: "open" });
    const extensions = [
      THEME,
      lineNumbers(),
      history(),
      bracketMatching(),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      StreamLanguage.define(MODES[language]),
      syntaxHighlighting(defaultHighlightStyle),
      hint ? placeholder(hint) : [],
      props.onChange ? EditorView.lineWrapping : EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ "aria-label": label }),
      EditorView.updateListener.of(({ docChanged, transactions, state }) => {
        if (docChanged && !transactions.some((each) => each.annotation(fromOutside)))
          latest.current.onChange?.(state.doc.toString());
      }),
    ];
    const made = new EditorView({ doc: text, extensions, parent, root: parent });
    view.current = made;
    return () => made.destroy();
  }, [language]);

  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    if (!doc || doc.toString() === text) return;
    view.current?.dispatch({ changes: { from: 0, to: doc.length, insert: text }, annotations: fromOutside.of(true) });
  }, [text]);

  return <div class="editor" ref={host} />;
}
