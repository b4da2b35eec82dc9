// node render-component.mjs MODE FILE…: compiles components as they are imported, and prints what each renders.
import fs from "node:fs";
import { register } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isMainThread } from "node:worker_threads";

let isDev;
export function initialize(mode) {
  isDev = mode === "dev";
}

export const resolve = (specifier, context, next) =>
  next(specifier, /^(?:vue|svelte)(?:\/|$)/.test(specifier) ? { ...context, parentURL: import.meta.url } : context);

async function compileVue(source, filename) {
  const { compileScript, compileTemplate, parse } = await import("@vue/compiler-sfc");
  const { descriptor } = parse(source, { filename });
  // A production build puts the template inside `setup`; in development it sees what `setup` returns.
  const inlineTemplate = !isDev && descriptor.scriptSetup !== null;
  const shared = { id: "x", isProd: true };
  const templateOptions = { ssr: true, ssrCssVars: descriptor.cssVars };
  const script = compileScript(descriptor, { ...shared, inlineTemplate, templateOptions, genDefaultAs: "__main" });
  let code = script.content;
  if (!inlineTemplate) {
    const compilerOptions = { bindingMetadata: script.bindings, expressionPlugins: ["typescript"] };
    const template = compileTemplate({
      ...shared,
      ...templateOptions,
      filename,
      source: descriptor.template.content,
      compilerOptions,
    });
    code += `\n${template.code}\n__main.ssrRender = ssrRender;`;
  }
  const { transformSync } = await import("@swc/core");
  const jsc = { parser: { syntax: "typescript" }, target: "es2022" };
  code += "\nexport default __main;";
  return script.lang === "ts" ? transformSync(code, { jsc, swcrc: false }).code : code;
}

async function compileSvelte(source, filename) {
  const { compile } = await import("svelte/compiler");
  return compile(source, { filename, generate: "server" }).js.code;
}

export async function load(url, context, next) {
  const compile = url.endsWith(".vue") ? compileVue : url.endsWith(".svelte") ? compileSvelte : undefined;
  if (!compile) return next(url, context);
  const file = fileURLToPath(url);
  return { format: "module", shortCircuit: true, source: await compile(fs.readFileSync(file, "utf8"), file) };
}

async function render(file) {
  const { default: component } = await import(pathToFileURL(file));
  // The comments are for hydration, and differ between `<a.B>` and `<B>`.
  if (file.endsWith(".svelte"))
    return (await import("svelte/server")).render(component).body.replace(/<!--.*?-->/g, "");
  const html = await (await import("vue/server-renderer")).renderToString(
    (await import("vue")).createSSRApp(component),
  );
  // The name of a CSS variable is a hash of its expression.
  return html.replace(/--\w+:/g, "--variable:");
}

if (isMainThread) {
  const [mode, ...files] = process.argv.slice(2);
  register(import.meta.url, { data: mode });
  for (const file of files) console.log(`${await render(file)}\0`);
}
