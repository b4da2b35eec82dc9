const flatten = { transforms: ["flatten-reexports"] };

/**
 * What is run on programs. `share` is how many of them it gets, and `emphasis` gives it work. With `keepsExports`,
 * the export names of every file are compared; otherwise only those of the published file.
 */
export const COMMANDS = {
  "namespace-to-named": { share: 2, emphasis: { namespaces: 70 }, keepsExports: true },
  "flatten-reexports": { share: 4, keepsExports: true },
  "flatten-reexports --prune": { share: 2, options: () => ({ ...flatten, prune: true }) },
  "expand-reexports": { share: 2, emphasis: { stars: 70, rest: 35 } },
  "fix-default-imports": {
    share: 1,
    emphasis: { defaults: 30, plainDefaults: 40, mistakes: 60, commonJs: 20, namespaces: 10 },
    keepsExports: true,
  },
  "default-to-named": { share: 2, emphasis: { defaults: 45, commonJs: 10 } },
  "named-to-namespace": {
    share: 1,
    emphasis: { namespaces: 10 },
    options: ({ library, main }) => ({ transforms: ["named-to-namespace"], from: `./${library ?? main}`, as: "Shape" }),
    keepsExports: true,
  },
  "remove-globals": { share: 2, emphasis: { injections: 100 } },
  all: { share: 3 },
};

export const optionsFor = (command, program) => COMMANDS[command].options?.(program) ?? { transforms: [command] };

const turns = Object.entries(COMMANDS).flatMap(([command, { share }]) => Array(share).fill(command));

export const commandFor = (seed) => turns[seed % turns.length];
