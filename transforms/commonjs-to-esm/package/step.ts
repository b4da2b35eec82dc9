// One package's step of the migration: its modules, their new names, and all that follows those.
//
// The three depend on each other. A file that cannot take its new name is not converted, which may keep another from
// being converted, which then needs a new name in turn. So the step is worked out again until nothing objects.
import { basename } from "node:path";
import type {
  Edit,
  FileEdit,
  FollowedMoves,
  MentionObstacle,
  Module,
  Moves,
  Obstacle,
  Request,
} from "../../../src/sdk/index.js";
import { followMoves, isObstacle, memoize } from "../../../src/sdk/index.js";
import { convertModules } from "../modules/convert.js";
import type { ModuleConversion } from "../modules/terms.js";
import { olderNodeFor } from "./blockers.js";
import { folderToMark } from "./commonjs-folders.js";
import { declarationsFor, exportEditsOf, keepsWholeAsDefault, requestEditsOf } from "./declarations.js";
import type { PackageLayout } from "./layout.js";
import { obstacleToName } from "./names.js";
import { supports } from "./node-versions.js";
import { isJestTest } from "./tools.js";
import { compilerEditsFor } from "./typescript.js";
import { outsideUsersOf } from "./users.js";

export interface PackageStep {
  conversion: ModuleConversion;
  moves: Moves;
  edits: Edit[];
  files: FileEdit[];
  doubts: MentionObstacle[];
}

/** What speaks against the fate of some files, by their paths. */
type Objections = Map<string, Obstacle>;

function convert(layout: PackageLayout): ModuleConversion {
  const { context, scope, files } = layout;
  const own = new Set([...files.modules.map(({ path }) => path), ...files.others]);
  // Under jest, `require` is jest's own.
  const hasOwnRequire = scope.modules.some((module) => isJestTest(context.graph, module));
  return convertModules(context, {
    candidates: layout.candidates,
    pathOf: (path, isConverted) => (own.has(path) ? layout.pathOf(path, isConverted) : path),
    outsideUsersOf: memoize((module: Module) => outsideUsersOf(context, module)),
    supports: ({ path }, feature) => !(hasOwnRequire && feature === "require-esm") && supports(context, path, feature),
  });
}

/** An entry that is called `.cjs` is run under that name by someone whom we cannot see. */
function isMarkedEntry({ context: { graph, options } }: PackageLayout, module: Module): boolean {
  if (!/\.c[jt]s$/.test(module.path)) return false;
  const isNamed = graph.project.namedBy(options.paths ?? [])(module.path);
  return !isNamed && (graph.importersOf(module).length === 0 || graph.unseenUserOf(module) !== undefined);
}

/** What the package has against converting a module whose code allows it. */
function objectionTo(layout: PackageLayout, module: Module): Obstacle | undefined {
  const { context, scope } = layout;
  const older = olderNodeFor(context, module);
  if (older) return older;
  if (!supports(context, module.path, "require-esm") && outsideUsersOf(context, module).require)
    return { reason: "still-required" };
  if (isMarkedEntry(layout, module)) return { reason: "marked-commonjs", details: { mark: "Its extension" } };
  const compiler = context.options.mjs ? compilerEditsFor(context, scope, [module]) : [];
  return isObstacle(compiler) ? compiler : undefined;
}

function objectionsToFiles(layout: PackageLayout, { converted }: ModuleConversion, moves: Moves): Objections {
  const objections: Objections = new Map();
  const add = (path: string, obstacle: Obstacle | undefined) => obstacle && objections.set(path, obstacle);
  for (const [from, to] of moves) add(from, obstacleToName(layout.context, from, to));
  for (const module of converted) add(module.path, objectionTo(layout, module));
  return objections;
}

const unfollowed = ({ at, details }: MentionObstacle): Obstacle => ({
  reason: "unfollowed-mention",
  cause: at,
  details,
});

function objectionsByMentions({ context }: PackageLayout, moves: Moves, followed: FollowedMoves): Objections {
  const objections: Objections = new Map();
  for (const obstacle of followed.obstacles)
    for (const path of obstacle.files) objections.set(path, unfollowed(obstacle));
  const outside = (holder: string, start: number, names: (to: string) => boolean) => {
    const obstacle = {
      reason: "outside-paths",
      cause: { path: holder, start },
      details: { file: context.show(holder) },
    };
    for (const [from, to] of moves) if (names(to)) objections.set(from, obstacle);
  };
  for (const edit of followed.edits)
    if (edit.kind === "repoint" && !context.canEdit(edit.module, edit.span))
      outside(edit.module.path, edit.span.start, (to) => to === edit.target);
  for (const edit of followed.files)
    if (edit.kind === "splice-file" && !context.canEditFile(edit.path))
      outside(edit.path, edit.span.start, (to) => edit.text.includes(basename(to)));
  return new Map([...objections].filter(([path]) => moves.has(path)));
}

/**
 * Holds back the converted files that something objects to. Failing those, it keeps the others in folders of their own.
 * Returns what blocks the whole package if it can do neither.
 */
function giveWay(layout: PackageLayout, { converted }: ModuleConversion, objections: Objections): Obstacle | undefined {
  const { graph } = layout.context;
  const held = [...converted].filter(({ path }) => objections.has(path));
  for (const module of held) layout.held.set(module, objections.get(module.path) as Obstacle);
  for (const [path, obstacle] of held.length > 0 ? [] : objections) {
    if (layout.isMarked(path)) continue;
    const folder = layout.setsType ? folderToMark(graph, layout.scope, path, converted) : undefined;
    if (folder === undefined) return obstacle;
    layout.marked.set(folder, path);
  }
  return undefined;
}

/** Makes the declaration files agree with their code, and every mention follow the new names. */
function follow(layout: PackageLayout, conversion: ModuleConversion, codeMoves: Moves) {
  const { context } = layout;
  const { graph } = context;
  const described = new Map<Module, Module>();
  for (const module of conversion.converted) {
    const declarations = declarationsFor(graph, module.path);
    if (declarations) described.set(declarations, module);
  }
  const moves = new Map([...codeMoves, ...layout.declarationMovesOf(codeMoves, described)]);
  const edits = [...described].flatMap(([declarations, module]) => exportEditsOf(graph, declarations, module));
  const rewritten = new Set(edits.map(({ module }) => module).filter(keepsWholeAsDefault));
  const staying = layout.setsType ? layout.declarations.filter(({ path }) => !moves.has(path)) : [];
  const requests = new Map<Request, Edit>(
    [...new Set([...described.keys(), ...staying])].flatMap((module) => [
      ...requestEditsOf(graph, module, { moves, rewritten }),
    ]),
  );
  const followed = followMoves(context, moves, {
    except: (_module, request) => conversion.rewritten.has(request) || requests.has(request),
  });
  return { moves, followed, edits: [...conversion.edits, ...edits, ...requests.values(), ...followed.edits] };
}

/** The step, or what blocks the whole package. Without a converted module, the step is empty. */
export function stepOf(layout: PackageLayout): PackageStep | Obstacle {
  for (;;) {
    const conversion = convert(layout);
    const { converted } = conversion;
    if (![...converted].some(({ facts }) => facts.syntax !== "script"))
      return {
        conversion: { ...conversion, converted: new Set() },
        moves: new Map(),
        edits: [],
        files: [],
        doubts: [],
      };
    const codeMoves = layout.movesOf(converted);
    let objections = objectionsToFiles(layout, conversion, codeMoves);
    if (objections.size === 0) {
      const { moves, followed, edits } = follow(layout, conversion, codeMoves);
      objections = objectionsByMentions(layout, codeMoves, followed);
      const [other] = followed.obstacles;
      if (objections.size === 0 && other) return unfollowed(other);
      if (objections.size === 0) return { conversion, moves, edits, files: followed.files, doubts: followed.doubts };
    }
    const blocker = giveWay(layout, conversion, objections);
    if (blocker) return blocker;
  }
}
