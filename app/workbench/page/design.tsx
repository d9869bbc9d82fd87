// The column in which the stencil is chosen and changed.

import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { MAX_DOCUMENT_BYTES } from "../../files/document.ts";
import type { TextFile } from "../worker/disk.ts";
import { named, STENCILS } from "./catalogue.ts";
import { Choice, Fold, type Option, Typed } from "./controls.tsx";
import { CopyAndSave } from "./copy-and-save.tsx";
import type { Draft, Edit } from "./draft.ts";
import { Editor } from "./editor.tsx";
import { withValue } from "./json-text.ts";
import { Fault } from "./outcome.tsx";
import { Picture } from "./picture.tsx";
import { LinearWeights, NonlinearWeights } from "./weights.tsx";

interface Props {
  readonly file: TextFile;
  readonly draft?: Draft;
  readonly defaultWeights?: string;
  readonly onEdit: Edit;
}

function StencilFile({ file, onEdit }: Props): VNode {
  const [refusal, setRefusal] = useState<string>();
  const open = async (input: HTMLInputElement): Promise<void> => {
    const chosen = input.files?.[0];
    if (!chosen) return;
    const fits = chosen.size <= MAX_DOCUMENT_BYTES;
    setRefusal(fits ? undefined : `${chosen.name} is too large for a stencil file`);
    if (fits) onEdit((await chosen.text()).replace(/\r\n?/g, "\n"));
    // The same file can then be opened again.
    input.value = "";
  };
  return (
    <>
      <Editor label="Stencil file" language="json" text={file.text} onChange={(text) => onEdit(text, "file")} />
      <div class="row">
        <CopyAndSave file={file} />
        <label class="button">
          Open a file
          <input type="file" class="unseen" onChange={(event) => open(event.currentTarget)} />
        </label>
      </div>
      {refusal && <Fault>{refusal}</Fault>}
    </>
  );
}

export function Design(props: Props): VNode {
  const { file, draft, defaultWeights, onEdit } = props;
  // A file that had to be mended by typing stays open once it can be read.
  const wasUnread = useRef(false);
  wasUnread.current ||= !draft;
  const builtin = STENCILS.find(({ text }) => text === file.text);
  const options: Option<string>[] = [
    ...(builtin ? [] : [["", "(edited)"] as const]),
    ...STENCILS.map(({ name }) => name),
  ];
  /** The catalogue's description is not true of a stencil that has been changed. */
  const edit: Edit = (text, field) => onEdit(builtin ? withValue(text, ["description"], undefined) : text, field);
  return (
    <section class="design" aria-label="Stencil">
      <div class="row">
        <Choice
          label="Catalogue"
          value={builtin?.name ?? ""}
          options={options}
          onChange={(name) => onEdit(named(STENCILS, name)?.text ?? file.text)}
        />
        {draft && (
          <Typed
            label="Name"
            value={draft.contents.name ?? ""}
            onChange={(name) => edit(withValue(draft.text, ["name"], name || undefined), "name")}
          />
        )}
      </div>
      {draft ? (
        <>
          <Picture draft={draft} onEdit={edit} />
          <LinearWeights draft={draft} onEdit={edit} />
          <NonlinearWeights draft={draft} defaultWeights={defaultWeights} onEdit={edit} />
        </>
      ) : (
        <p class="note">The picture returns once the stencil file can be read.</p>
      )}
      <Fold summary="Stencil file" open={wasUnread.current}>
        <StencilFile {...props} />
      </Fold>
    </section>
  );
}
