import type { ProjectContext } from "../context.js";
import { fileOf, type ResolutionPath, type Router } from "../resolve/resolve.js";
import type { Example, Importer, Package } from "../types.js";

/** An example, and where it leads. */
export interface Model extends Example {
  route: ResolutionPath;
  file: string | undefined;
}

/** What a new specifier is wanted for. */
export interface SpecifierRequest {
  target: string;
  /** The target's package. */
  owner: Package | undefined;
  importer: Importer;
  model: Model | undefined;
  /** How the model gets from the importer's package into the target's, if it does. */
  precedent: ResolutionPath | undefined;
}

export function requestFor(
  { packages }: ProjectContext,
  route: Router,
  target: string,
  importer: Importer,
  like: Example | undefined,
): SpecifierRequest {
  const owner = packages.of(target);
  const led = like && route(like.specifier, like.importer);
  const model = like && led && { route: led, file: fileOf(led), specifier: like.specifier, importer: like.importer };
  const isPrecedent =
    model?.file && packages.of(model.file) === owner && packages.of(model.importer.path) === packages.of(importer.path);
  return { target, owner, importer, model, precedent: isPrecedent ? led : undefined };
}
