// What clicks do to the text of a stencil file.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseDocument } from "../../app/files/document.ts";
import { builtinNames, builtinPath } from "../../app/files/locate.ts";
import { draftOf } from "../../app/workbench/page/draft.ts";
import { addCandidate, removeCandidate, setBlendKind, setDegree, toggleDatum } from "../../app/workbench/page/edits.ts";
import { withValue } from "../../app/workbench/page/json-text.ts";
import { datumAt } from "../../generator/stencil/datum.ts";

const builtin = (name) => draftOf(readFileSync(builtinPath("stencils", name), "utf8"));
const namesOf = ({ candidates }) =>
  candidates.map(({ match, fit }) => [match, fit].map((data) => data.map(({ name }) => name).sort()));

test.each(builtinNames("stencils"))("in %s, a second click on a cell takes back the first", (name) => {
  const before = builtin(name);
  const datum = datumAt("v", Array(before.contents.dimension).fill(9));
  const clicked = (draft, m) => draftOf(toggleDatum(draft, draft.candidates[m], datum, "fit"));
  for (const m of before.candidates.keys()) {
    const once = clicked(before, m);
    expect(once.candidates[m].fit).toContainEqual(datum);
    expect(namesOf(clicked(once, m))).toEqual(namesOf(before));
  }
});

test("comments and the other lines stay as they were typed", () => {
  const typed = (degree) =>
    `{ // mine\n  "dimension":1,\n  "candidates": [\n    {"degree": ${degree} /* low */},\n  ],\n}`;
  const draft = draftOf(typed(0));
  expect(setDegree(draft, draft.candidates[0], 3)).toBe(typed(3));
});

test("keys in capitals are not given twice", () => {
  const draft = draftOf('{ "Dimension": 1, "Candidates": [{ "Degree": 0 }] }');
  expect(parseDocument(setDegree(draft, draft.candidates[0], 2), "").value).toEqual({
    dimension: 1,
    candidates: [{ degree: 2 }],
  });
});

test.each([
  ['{ "a": 1, }', ["a"], undefined, {}],
  ['{ "a": 1, "b": 2 }', ["a"], undefined, { b: 2 }],
  ['{ "a": 1, // why\n "b": 2 }', ["b"], undefined, { a: 1 }],
  ['{ "a": 1 // why\n}', ["b", "c"], [2], { a: 1, b: { c: [2] } }],
  ['{ "a": [] }', ["a", 0], '"', { a: ['"'] }],
])("%j with %j set to %j", (text, keys, value, expected) => {
  expect(parseDocument(withValue(text, keys, value), "").value).toEqual(expected);
});

test("a datum that is no longer fitted loses its weight", () => {
  const draft = draftOf(
    JSON.stringify({
      dimension: 1,
      candidates: [{ degree: 1, match: ["u[0]"], fit: ["u[-2..2]"], fitWeights: { "u[-2]": 2, "u[2]": 3 } }],
    }),
  );
  const { contents } = draftOf(toggleDatum(draft, draft.candidates[0], datumAt("u", [2]), "match"));
  expect(contents.candidates).toEqual([
    { degree: 1, match: ["u[0]", "u[2]"], fit: ["u[-2]", "u[-1]", "u[1]"], fitWeights: { "u[-2]": 2 } },
  ]);
});

test("the shares to subtract, and the linear weights, follow the candidates", () => {
  const draft = builtin("weno-mr-5");
  const { candidates, linearWeights } = draftOf(removeCandidate(draft, draft.candidates[1])).contents;
  expect(candidates).toMatchObject([{ subtract: { 1: "1/111" } }, { degree: 0 }]);
  expect(linearWeights).toEqual(["1/2", "1/2"]);
  expect(draftOf(addCandidate(builtin("hweno-u-1d"))).contents.linearWeights).toBeUndefined();
  expect(draftOf(addCandidate(builtin("teno-6"))).contents.linearWeights).toBe("optimal");
  expect(draftOf(setBlendKind(draft, "optimal")).contents).not.toHaveProperty("blend");
});
