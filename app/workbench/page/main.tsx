// The page: the stencil on one side, and on the other what follows from it.

import { render, type VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { nameFrom } from "../../../generator/stencil/parse.ts";
import type { Derived } from "../worker/formulas.ts";
import { AuditView, NO_PASTE } from "./audit-view.tsx";
import { cargo } from "./cargo.ts";
import { Button, Fold } from "./controls.tsx";
import { CopyButton } from "./copy-and-save.tsx";
import { Design } from "./design.tsx";
import { type Draft, draftOf } from "./draft.ts";
import { FormulasView } from "./formulas-view.tsx";
import { KernelView } from "./kernel-view.tsx";
import { fragmentOf, type State, type Update, VIEWS } from "./link.ts";
import { RunView } from "./run-view.tsx";
import { StabilityView } from "./stability-view.tsx";
import { type Job, useJob } from "./use-job.ts";
import { useWorkbench } from "./use-workbench.ts";
import { useDefaultWeights } from "./weights.tsx";
import "./style.css";

function Verdict({ draft, job, fault }: { draft?: Draft; job: Job<Derived>; fault?: string }): VNode {
  const order = job.result?.order;
  return (
    <div class="verdict" aria-live="polite">
      <h2>
        {draft?.contents.name ?? "stencil"}{" "}
        <span class={job.current ? "order" : "order stale"}>{order !== undefined && `order ${order}`}</span>
      </h2>
      {fault === undefined ? (
        <p class="note description">{draft?.contents.description}</p>
      ) : (
        <p class={job.current ? "fault" : "fault stale"}>{fault}</p>
      )}
    </div>
  );
}

function Tabs({ view, update }: { view: State["view"]; update: Update }): VNode {
  const move = ({ key }: KeyboardEvent): void => {
    const step = key === "ArrowRight" ? 1 : key === "ArrowLeft" ? VIEWS.length - 1 : 0;
    if (step === 0) return;
    const next = VIEWS[(VIEWS.indexOf(view) + step) % VIEWS.length];
    update({ view: next });
    document.getElementById(next)?.focus();
  };
  return (
    <div role="tablist" aria-label="Views" onKeyDown={move}>
      {VIEWS.map((each) => (
        <button
          key={each}
          id={each}
          type="button"
          role="tab"
          aria-selected={each === view}
          tabIndex={each === view ? 0 : -1}
          onClick={() => update({ view: each })}
        >
          {each[0].toUpperCase() + each.slice(1)}
        </button>
      ))}
    </div>
  );
}

function Page(): VNode {
  const { state, update, edit, undo } = useWorkbench();
  const [paste, setPaste] = useState(NO_PASTE);
  const draft = useMemo(() => draftOf(state.stencil), [state.stencil]);
  const file = { name: `${nameFrom(draft?.contents.name ?? "")}.json`, text: state.stencil };
  const formulas = useJob("formulas", { file, at: state.view === "formulas" ? state.at : "" });
  const known = formulas.fault ?? formulas.result?.weightsFault;
  const defaultWeights = useDefaultWeights(draft, formulas);
  // The picture need not be drawn again for each result.
  const design = useMemo(
    () => <Design file={file} draft={draft} defaultWeights={defaultWeights} onEdit={edit} />,
    [state.stencil, defaultWeights],
  );

  const props = { file, state, update, known, dimension: draft?.contents.dimension };
  const views: Record<State["view"], VNode> = {
    formulas: <FormulasView {...props} job={formulas} />,
    stability: <StabilityView {...props} />,
    run: <RunView {...props} />,
    kernel: <KernelView {...props} />,
    audit: (
      <AuditView {...props} paste={paste} onPaste={(change) => setPaste((before) => ({ ...before, ...change }))} />
    ),
  };
  return (
    <>
      <header class="row">
        <h1 class="grow">hweno workbench</h1>
        <Button disabled={!undo} onClick={() => undo?.()}>
          Undo
        </Button>
        <CopyButton text={() => new URL(fragmentOf(state), location.href).href}>Copy link</CopyButton>
      </header>
      <main>
        {design}
        <Verdict draft={draft} job={formulas} fault={known} />
        <div class="views">
          <Tabs view={state.view} update={update} />
          <div role="tabpanel" aria-labelledby={state.view}>
            {views[state.view]}
          </div>
        </div>
      </main>
      <footer>
        <Fold summary={`hweno ${cargo.version}. All is worked out in this page, and nothing leaves it. Licences`}>
          <pre>{cargo.licences}</pre>
        </Fold>
      </footer>
    </>
  );
}

render(<Page />, document.getElementById("page") as HTMLElement);
