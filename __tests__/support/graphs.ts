import { openProject } from "../../dist/src/project/project.js";
import { Draft } from "../../dist/src/run/draft.js";
import { Reader } from "../../dist/src/run/workers/reader.js";

export async function graphOf(cwd) {
  const draft = new Draft(openProject({ cwd }), { cwd });
  const reader = new Reader(1, []);
  await draft.read(reader, new Set(), () => {});
  await reader.close();
  return draft.graph;
}
