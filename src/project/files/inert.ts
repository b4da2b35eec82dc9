const INERT =
  /\.(?:png|jpe?g|gif|webp|avif|ico|woff2?|ttf|otf|eot|mp[34]|webm|wav|pdf|zip|t?gz|wasm|node|map|lock|snap|csv|tsv|log|patch|diff|css|tsbuildinfo)$|[\\/](?:package(?:-lock)?\.json|pnpm-lock\.yaml|CODEOWNERS|\.gitignore|(?:README|CHANGELOG|LICENSE)[^\\/]*|import-codemods\.config\.json)$/i;

/** Such a file holds no code and names no module that gets loaded. A manifest is read for what it is. */
export const isInert = (path: string): boolean => INERT.test(path);
