// Applies a plan that needs approval, answering each question in another way, and prints what it saw.
import { create, transport } from "./connect.mjs";

const answers = [
  { action: "decline" },
  { action: "cancel" },
  { action: "accept", content: { approve: false } },
  { action: "accept", content: { approve: true } },
];
const seen = { questions: [], results: [] };
const client = create({ elicitation: { form: {} } });
client.setRequestHandler("elicitation/create", ({ params }) => answers[seen.questions.push(params.message) - 1]);
await client.connect(transport);

async function call(name, args = {}) {
  const content = (await client.callTool({ name, arguments: args })).structuredContent;
  return content.job_id ? call("job_wait", { job_id: content.job_id }) : content;
}

for (let round = 0; round < answers.length; round++) {
  const { plan_id } = await call("update_plan", { to: "latest", ttl: `${round + 10}m` });
  const result = await call("apply", { plan_id });
  seen.results.push(result.status ?? result.error.code);
}
seen.history = await call("history", { audit: true });
console.log(JSON.stringify(seen));
await client.close();
