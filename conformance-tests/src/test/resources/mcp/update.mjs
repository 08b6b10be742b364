// Plans, applies and undoes an update in the working directory with an official client, and prints what it saw.
// Usage: MODULES=DIR node update.mjs client|sdk legacy|auto LAUNCHER|URL
import { execFileSync } from "node:child_process";
import { create, library, transport } from "./connect.mjs";

const client = create({});
const seen = { errors: [], progress: [] };
client.onerror = (error) => seen.errors.push(String(error));
await client.connect(transport);

async function call(name, args = {}) {
  const options = { onprogress: ({ message }) => seen.progress.push(message) };
  const rest = library === "sdk" ? [undefined, options] : [options];
  const content = (await client.callTool({ name, arguments: args }, ...rest)).structuredContent;
  return content.job_id ? call("job_wait", { job_id: content.job_id }) : content;
}
const diff = () => execFileSync("git", ["diff"], { encoding: "utf8" });

seen.version = client.getNegotiatedProtocolVersion?.() ?? transport.protocolVersion;
seen.instructions = client.getInstructions();
// A client checks results only against the schemas that it has listed.
await client.listTools();
await client.listResources();
await client.listResourceTemplates();
await client.listPrompts();
await client.getPrompt({ name: "safe_update" });
await call("status");
await call("outdated");
seen.planned = await call("update_plan");
const { plan_id } = seen.planned;
seen.resource = JSON.parse((await client.readResource({ uri: `versionx://plans/${plan_id}` })).contents[0].text);
seen.diffAfterPlan = diff();
seen.applied = await call("apply", { plan_id });
seen.diffAfterApply = diff();
seen.again = await call("apply", { plan: seen.resource });
seen.refused = await call("apply", { plan_id: "0".repeat(64) });
await call("apply", { plan_id: (await call("undo_plan")).plan_id });
seen.history = await call("history");
console.log(JSON.stringify(seen));
await client.close();
