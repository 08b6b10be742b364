// Connects an official client. Arguments of the script that imports it: client|sdk legacy|auto LAUNCHER|URL
import { createRequire } from "node:module";

export const [library, mode, server] = process.argv.slice(2);
const load = createRequire(`${process.env.MODULES}/`);
const { Client, StdioClientTransport, StreamableHTTPClientTransport } = Object.assign(
  {},
  ...(library === "sdk"
    ? ["sdk/client/index.js", "sdk/client/stdio.js", "sdk/client/streamableHttp.js"]
    : ["client", "client/stdio"]
  ).map((name) => load(`@modelcontextprotocol/${name}`)),
);

export const transport = server.startsWith("http:")
  ? new StreamableHTTPClientTransport(new URL(server), {
      requestInit: { headers: { Authorization: `Bearer ${process.env.VERSIONX_HTTP_TOKEN}` } },
    })
  : new StdioClientTransport({ command: server, args: ["mcp"], env: process.env });
export const create = (capabilities) =>
  new Client({ name: "official", version: "1" }, { capabilities, versionNegotiation: { mode } });
