// Pasted formulas or code, against their derivation.

import type { VNode } from "preact";
import type { AuditedClaim } from "../../claims/audit.ts";
import { remarkOn, wrongTerms } from "../../claims/wording.ts";
import type { Pasted, PastedKind } from "../worker/audit.ts";
import { CLAIMS, named } from "./catalogue.ts";
import { Button, Choice, Fold, Typed } from "./controls.tsx";
import { Editor } from "./editor.tsx";
import { Activity, Outcome } from "./outcome.tsx";
import { useJob } from "./use-job.ts";
import type { ViewProps } from "./view.ts";

/** It stays out of the link, since it may be someone's unpublished work. */
interface Paste extends Omit<Pasted, "stencil"> {
  readonly onlyThis: boolean;
}

export const NO_PASTE: Paste = { text: "", kind: "c", data: "", set: "", onlyThis: false };

const KINDS: Readonly<Record<PastedKind, string>> = {
  c: "C or C++",
  fortran: "Fortran",
  fortran77: "Fortran, fixed form",
  python: "Python",
  julia: "Julia",
  latex: "LaTeX",
  markdown: "Markdown",
  claims: "a claims file",
};

const STATUSES = { mismatch: "wrong", ok: "right", unread: "unread" } as const;
const MOST_CLAIMS = 500;

function Claim({ claim }: { claim: AuditedClaim }): VNode {
  const { name, line, status, printed, derived, note } = claim;
  const remark = remarkOn(claim);
  const { shown, more } = wrongTerms(claim);
  const details = [
    ...shown,
    ...(more > 0 ? [["and", `${more} more terms`]] : []),
    ...(note ? [["note", note]] : []),
    ["printed", printed],
    ["derived", derived],
  ];
  return (
    <li class={status}>
      <b>{STATUSES[status]}</b> {line && `line ${line}: `}
      <code>{name}</code>
      {remark && `: ${remark}`}
      {status === "mismatch" && (
        <dl>
          {details.map(([term, text], k) => (
            <div key={k}>
              <dt>{term}</dt>
              <dd>{text}</dd>
            </div>
          ))}
        </dl>
      )}
    </li>
  );
}

function Claims({ claims, kind }: { claims: readonly AuditedClaim[]; kind: PastedKind }): VNode {
  if (claims.length === 0) {
    const isProse = kind === "latex" || kind === "markdown";
    const advice = isProse
      ? "Each must stand between dollar signs, or in a displayed equation."
      : "Is the language right?";
    return <p class="note">No formula over neighbouring data was found. {advice}</p>;
  }
  const groups = Object.entries(STATUSES).map(([status, word]) => ({
    word,
    own: claims.filter((claim) => claim.status === status),
  }));
  return (
    <>
      <h3>{groups.map(({ word, own }) => `${own.length} ${word}`).join(", ")}</h3>
      <ul class="claims">
        {groups
          .flatMap(({ own }) => own)
          .slice(0, MOST_CLAIMS)
          .map((claim, k) => (
            <Claim key={k} claim={claim} />
          ))}
      </ul>
      {claims.length > MOST_CLAIMS && (
        <p class="note">These are the first {MOST_CLAIMS}. hweno audit lists them all.</p>
      )}
    </>
  );
}

export function AuditView({
  file,
  known,
  paste,
  onPaste,
}: ViewProps & { paste: Paste; onPaste(change: Partial<Paste>): void }): VNode {
  const { text, kind, onlyThis, data, set } = paste;
  // A claims file names its own stencils and symbols.
  const hints = kind === "claims" ? { data: "", set: "" } : { data, set, stencil: onlyThis ? file : undefined };
  const job = useJob("audit", text.trim() === "" ? undefined : { text, kind, ...hints });
  return (
    <>
      <div class="row inline">
        <Choice
          label="The text is"
          value={kind}
          options={Object.entries(KINDS) as [PastedKind, string][]}
          onChange={(chosen) => onPaste({ kind: chosen })}
        />
        {text === "" && (
          <Button onClick={() => onPaste({ kind: "claims", text: named(CLAIMS, "hweno-u-paper")?.text })}>
            Try the paper's formulas
          </Button>
        )}
        <Activity jobs={[job]} />
      </div>
      <Editor
        label="Text to audit"
        language={kind}
        text={text}
        onChange={(typed) => onPaste({ text: typed })}
        hint="Paste formulas or code, such as  p = (2*q[i-2] - 7*q[i-1] + 11*q[i]) / 6;  It is read, and never run."
      />
      {kind !== "claims" && (
        <Fold summary="Tell the audit more">
          <label class="tool">
            <input type="checkbox" checked={onlyThis} onChange={() => onPaste({ onlyThis: !onlyThis })} />
            Only this stencil's formulas are right
          </label>
          <div class="row">
            <Typed
              label="Data that names stand for"
              hint="a,b,c=u[-1..1]"
              value={data}
              onChange={(typed) => onPaste({ data: typed })}
            />
            <Typed
              label="Constants"
              hint="third=1/3; sixth=1/6"
              value={set}
              onChange={(typed) => onPaste({ set: typed })}
            />
          </div>
        </Fold>
      )}
      <Outcome job={job} known={known}>
        {(claims) => <Claims claims={claims} kind={kind} />}
      </Outcome>
    </>
  );
}
