// Does what `changeset version` does, with the libraries installed in argv[2], in each directory after it.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const [tools, ...workspaces] = process.argv.slice(2);
const require = createRequire(tools + "/");
const load = (name) => import(pathToFileURL(require.resolve(name)));
const main = (module) => module.default.default ?? module.default;

const { getPackages } = await load("@manypkg/get-packages");
const configs = await load("@changesets/config");
const read = main(await load("@changesets/read"));
const assemble = main(await load("@changesets/assemble-release-plan"));
const apply = main(await load("@changesets/apply-release-plan"));

for (const cwd of workspaces) {
  const packages = await getPackages(cwd);
  const found = await (configs.readConfig ?? configs.read)(cwd, packages);
  if (found.errors?.length) throw new Error(cwd + ": " + found.errors);
  const config = { ...(found.config ?? found), prettier: false, format: false };
  await apply(assemble(await read(cwd), packages, config, undefined), packages, config);
}
