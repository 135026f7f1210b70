import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { open, writeFile } from "node:fs/promises";
import { connect, createServer } from "node:http2";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { Readable } from "node:stream";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { Server } from "./servers.js";

const server = await new Server().start();
const client = server.connect();
const names = Array.from({ length: 70_000 }, (_, number) => String(number).padStart(120, "0"));
const path = names.slice(1).map((target, id) => ({ id, source: names[id] ?? "", target, weight: 2 }));

async function file(name: string, content: string | Buffer): Promise<string> {
  await writeFile(join(server.folder, name), content);
  return join(server.folder, name);
}

test("a graph larger than any message, from an async iterable", async () => {
  const session = await client.upload(Readable.from(path), { ephemeral: true });

  assert.deepEqual(await session.tree(), path);
});

test("a file larger than any message", async () => {
  const rows = path.map(({ source, target }) => `${source},${target},2\n`);

  const session = await client.uploadFile(await file("path.csv", `source,target,weight\n${rows.join("")}`));

  assert.equal((await session.info()).cost, 2 * path.length);
});

test("isolated vertices and session options", async () => {
  const options = { maximize: true, ephemeral: true, idleTimeoutMs: 600_500 };

  const session = await client.upload([["a", "b", 1], ["a", "b", 2]], { ...options, sessionId: "s", vertices: ["c"] });

  const counts = { revision: 1, vertexCount: 3, edgeCount: 2, componentCount: 2, cost: 2 };
  assert.deepEqual(await session.info(), { id: "s", ...counts, ...options });
  await assert.rejects(client.upload([], { sessionId: "s" }), { reason: "SESSION_EXISTS" });
});

test("file options and a vertex table", async () => {
  const links = await file("links.csv.gz", gzipSync("source;target;km;cost\n1;2;1,5;7\n"));
  const vertexTable = await file("places.csv", "id,name,x,y\n1,Here,0,0\n2,There,3,4\n");

  const session = await client.uploadFile(links, { weight: "km", decimalMark: "comma" });
  const byDistance = await client.uploadFile(links, { weighBy: "distance", coordinates: "planar", vertexTable });

  assert.deepEqual(await session.tree(), [{ id: 0, source: "1", target: "2", weight: 1.5 }]);
  assert.deepEqual(await byDistance.tree(), [{ id: 0, source: "Here", target: "There", weight: 5 }]);
  assert.notDeepEqual(byDistance.notes, []);
});

test("a bad graph or file names its fault", async () => {
  const bad = await file("bad.csv", "source,target,weight\na,b,1\nb,c,far\n");

  await assert.rejects(client.uploadFile(bad), { reason: "INVALID_GRAPH", message: /far/ });
  await assert.rejects(client.upload([["a", "b", NaN], ...path]), { reason: "INVALID_GRAPH", message: /NaN/ });
  await assert.rejects(client.uploadFile(join(server.folder, "missing.csv")), { code: "ENOENT" });
  await assert.rejects(client.uploadFile(server.folder), { code: "EISDIR" });
  await assert.rejects(client.upload("roads.csv" as never), /uploadFile/);
});

for (const [cause, options, message] of [
  ["closing", {}, /The client is closed/],
  ["a timeout", { timeoutMs: 400 }, /took over 400 ms/],
] as const) {
  test(`an upload that is given up by ${cause} leaves no session, however late the server hears of that`, async (t) => {
    const upstream = connect(server.address);
    const proxy = createServer().listen(0, "127.0.0.1");
    await once(proxy, "listening");
    const far = server.connect(options, `127.0.0.1:${(proxy.address() as AddressInfo).port}`);
    const path = join(server.folder, `${cause}.csv`);
    execFileSync("mkfifo", [path]);
    let judged: Promise<unknown> | undefined;
    // It passes on the requests and their end, but no reset.
    proxy.on("stream", (stream, headers) => {
      const passed = stream.pipe(upstream.request(headers)).resume();
      judged = once(passed, "close").finally(stream.close.bind(stream, undefined));
      stream.on("data", (bytes: Buffer) => {
        if (cause === "closing" && bytes.includes("a,b,1")) {
          far.close();
        }
      });
    });

    const refused = assert.rejects(far.uploadFile(path, { sessionId: cause }), message);
    const pipe = await open(path, "w");
    t.after(async () => {
      upstream.destroy();
      proxy.close();
      far.close();
      await pipe.close();
    });
    await pipe.write("source,target,weight\na,b,1\n");
    await refused;
    await judged;

    await assert.rejects(client.session(cause).info(), { reason: "UNKNOWN_SESSION" });
  });
}
