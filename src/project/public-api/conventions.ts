/** Files that a framework or tool loads for their place or name. */
export interface Convention {
  detail: string;
  /** From the folder of the package or app. */
  globs: readonly string[];
  /** It applies only where one of these is in use, because the names are common: `src/routes`. */
  tools?: readonly string[];
  /** It also applies where no manifest says which tools are in use. */
  isPresumed?: boolean;
}

const NEXT_FILES =
  "page,layout,template,loading,error,global-error,not-found,global-not-found,forbidden,unauthorized,default,route," +
  "icon,apple-icon,opengraph-image,twitter-image,sitemap,robots,manifest";

/** A folder with one of these holds an app, even if it has no manifest of its own. */
export const APP_MARKER =
  /^(?:project\.json|(?:next|nuxt|astro|svelte|remix|react-router|docusaurus|nitro|vite|metro)\.config\.\w+|gatsby-config\.\w+|(?:vercel|netlify|serverless|wrangler)\.(?:jsonc?|toml|ya?ml))$/;

export const CONVENTIONS: readonly Convention[] = [
  { detail: "a Storybook story", globs: ["**/*.{stories,story}.*"] },
  {
    detail: "a tool's configuration",
    globs: ["**/*.{config,conf}.*", "**/.*rc.*", "**/.{storybook,vitepress,vuepress}/**"],
  },
  {
    detail: "a tool's configuration",
    globs: [
      "{gulpfile,Gulpfile,Gruntfile,knexfile,plopfile,dangerfile,ormconfig,.eleventy,.pnpmfile}.*",
      "vitest.{workspace,projects}.*",
    ],
  },
  // The compiler adds the import, to the path that `jsxImportSource` or a pragma names.
  { detail: "a JSX runtime", globs: ["**/jsx-{,dev-}runtime{,/index}.*"] },
  { detail: "a manual mock", globs: ["**/__mocks__/**"] },
  {
    detail: "a test runner's setup file",
    globs: ["**/{jest,vitest}.setup.*", "**/{setupTests,setupProxy}.*", "**/global{-setup,-teardown,Setup,Teardown}.*"],
  },
  { detail: "a page", globs: ["pages/**", "**/pages/**/*.astro", "**/*.mdx"] },
  {
    detail: "a page",
    globs: ["src/pages/**"],
    isPresumed: true,
    tools: ["next", "gatsby", "astro", "@docusaurus/core", "vite-plugin-pages", "unplugin-vue-router", "umi", "vike"],
  },
  { detail: "a Next.js route file", globs: [`{,src/}app/**/{${NEXT_FILES}}.{js,jsx,ts,tsx}`] },
  {
    detail: "a file that Next.js loads",
    globs: ["{,src/}{middleware,proxy,instrumentation,instrumentation-client,mdx-components}.*"],
    tools: ["next"],
  },
  {
    detail: "a file that Nuxt loads",
    globs: [
      "{,app/,src/}{pages,layouts,middleware,plugins,components,composables,utils,stores,store,server,modules,shared}/**",
      "{,app/,src/}{app,error,router.options}.*",
    ],
    tools: ["nuxt"],
  },
  {
    detail: "a Nitro route",
    globs: ["{,server/}{routes,api,middleware,plugins,tasks,utils}/**"],
    tools: ["nitro", "nitropack"],
  },
  {
    detail: "a Remix or React Router route",
    globs: ["app/routes/**", "app/{root,routes,entry.client,entry.server}.*"],
    isPresumed: true,
    tools: ["remix", "react-router", "@remix-run/dev", "@remix-run/react", "@remix-run/node", "@react-router/dev"],
  },
  { detail: "a SvelteKit route file", globs: ["**/+{page,layout,server,error}{,@*}.*"] },
  {
    detail: "a file that SvelteKit loads",
    globs: ["src/{hooks,hooks.*,service-worker,instrumentation.server}.*", "src/{params,service-worker}/**"],
    tools: ["@sveltejs/kit", "svelte"],
  },
  {
    detail: "a file that Astro loads",
    globs: ["src/middleware.*", "src/{middleware,actions}/index.*", "src/content/config.*"],
    tools: ["astro"],
  },
  { detail: "a file that Gatsby loads", globs: ["gatsby-{config,node,browser,ssr}.*"] },
  { detail: "a file that Gatsby loads", globs: ["src/{templates,api}/**", "src/html.*"], tools: ["gatsby"] },
  {
    detail: "a file that Docusaurus loads",
    globs: ["src/theme/**", "sidebars.*"],
    tools: ["@docusaurus/core", "docusaurus"],
  },
  { detail: "an Expo route", globs: ["{,src/}app/**"], tools: ["expo-router"] },
  { detail: "the app's root component", globs: ["App.*"], tools: ["expo", "react-native"] },
  {
    detail: "a file-based route",
    globs: ["{src,app}/routes/**", "src/{entry-client,entry-server,entry.*,root,app,router}.*"],
    tools: [
      "@solidjs/start",
      "solid-start",
      "@builder.io/qwik-city",
      "@tanstack/react-start",
      "@tanstack/router-plugin",
    ],
  },
  { detail: "a module that Ember loads by name", globs: ["{app,addon}/**"], tools: ["ember-source", "ember-cli"] },
  { detail: "a serverless function", globs: ["{netlify,supabase}/{functions,edge-functions}/**"] },
  { detail: "a serverless function", globs: ["api/**", "middleware.*"], tools: ["vercel", "@vercel/node"] },
  {
    detail: "a serverless function",
    globs: ["functions/**", "{,src/}{index,worker,_worker}.*"],
    tools: ["wrangler", "firebase-functions", "netlify"],
  },
  {
    detail: "a serverless handler",
    globs: ["**/{handler,lambda}.*", "**/{handlers,functions,lambdas}/**"],
    tools: ["serverless", "aws-cdk-lib", "sst", "@types/aws-lambda"],
  },
  { detail: "a database migration or seed", globs: ["**/{migrations,seeds,seeders}/**"] },
];
