// The page's state: kept in the address, with the stencil's earlier texts for undoing.

import { useEffect, useRef, useState } from "preact/hooks";
import type { Edit } from "./draft.ts";
import { fragmentOf, type State, stateOf, type Update } from "./link.ts";

interface Workbench {
  readonly state: State;
  readonly update: Update;
  readonly edit: Edit;
  /** Absent if there is nothing to undo. */
  readonly undo?: () => void;
}

/** Browsers limit how often the address may change. */
const ADDRESS_MILLISECONDS = 300;

export function useWorkbench(): Workbench {
  const [state, setState] = useState(() => stateOf(location.hash));
  const [earlier, setEarlier] = useState<readonly string[]>([]);
  const lastField = useRef<string | undefined>(undefined);
  const update: Update = (change) => setState((before) => ({ ...before, ...change }));

  const edit: Edit = (stencil, field) => {
    if (stencil === state.stencil) return;
    if (field === undefined || field !== lastField.current) setEarlier([...earlier, state.stencil]);
    lastField.current = field;
    update({ stencil });
  };
  const undo = (): void => {
    lastField.current = undefined;
    update({ stencil: earlier[earlier.length - 1] });
    setEarlier(earlier.slice(0, -1));
  };

  useEffect(() => {
    const timer = setTimeout(() => history.replaceState(null, "", fragmentOf(state)), ADDRESS_MILLISECONDS);
    const follow = ({ newURL }: HashChangeEvent): void => {
      const linked = stateOf(new URL(newURL).hash);
      edit(linked.stencil);
      setState(linked);
    };
    addEventListener("hashchange", follow);
    return () => {
      clearTimeout(timer);
      removeEventListener("hashchange", follow);
    };
  }, [state]);

  return { state, update, edit, undo: earlier.length > 0 ? undo : undefined };
}
