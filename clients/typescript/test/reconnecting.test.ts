import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { open, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import type { ClientOptions, Event } from "../src/index.js";
import { all, Relay, Server, square, until } from "./servers.js";

const server = await new Server().start();
const client = server.connect();

// Applied twice, it would show as one more edge and one more revision.
const newEdge: Event = { addEdges: [["a", "c", 9]] };

/** A new session, both directly and through a relay that is connected already. */
async function relayed(options?: ClientOptions) {
  const direct = await square(client);
  const relay = await new Relay().start(server.port);
  const far = server.connect(options, relay.address);
  const session = far.session(direct.id);
  await session.info();
  const reaches = (revision: number) => until(async () => (await direct.info()).revision >= revision);
  return { direct, relay, far, session, reaches };
}

for (const signal of ["SIGKILL", "SIGTERM"] as const) {
  test(`a restart in the middle of a stream, by ${signal}`, async () => {
    const session = await square(client);
    const events = Array.from({ length: 2_000 }, () => newEdge);
    const watched = all(session.watch({ afterRevision: 1 }), events.length);
    const outcomes = [];
    let restart;

    for await (const { outcome } of session.stream(events)) {
      if (outcomes.push(outcome) === 300) {
        restart = server.stop(signal).then(() => server.start());
      }
    }

    await restart;
    assert.deepEqual(outcomes.map((o) => [o?.revision, o?.newEdgeIds]), events.map((_, n) => [2 + n, [4 + n]]));
    assert.deepEqual((await watched).map(({ outcome }) => outcome), outcomes);
    assert.equal((await session.info()).edgeCount, 2_004);
  });
}

test("commits whose answers were lost apply once", async () => {
  const { direct, relay, session, reaches } = await relayed();
  relay.mute();
  const applied = session.apply(newEdge);
  await reaches(2);
  const streamed = all(session.stream([newEdge, newEdge, newEdge]));
  await reaches(5);
  relay.cut();

  assert.equal((await applied).revision, 2);
  assert.deepEqual((await streamed).map(({ outcome }) => outcome?.revision), [3, 4, 5]);
  assert.equal((await direct.info()).edgeCount, 8);
});

test("a resent what-if does not see a later commit", async () => {
  const { relay, session, reaches } = await relayed();
  relay.mute();
  const replies = all(session.stream([newEdge, { deleteVertices: ["a"], whatIf: true }, { deleteVertices: ["d"] }]));
  await reaches(2);
  // Time for the last commit to arrive, if it was wrongly sent.
  await sleep(200);
  relay.cut();

  assert.deepEqual((await replies).map(({ outcome }) => outcome?.cost), [6, 5, 3]);
});

test("an upload whose answer was lost makes one session", async () => {
  const { relay, far } = await relayed();
  const count = async () => (await all(client.sessions())).length;
  const before = await count();
  relay.mute();
  const uploaded = square(far);
  await until(async () => await count() > before);
  relay.cut();

  assert.equal((await (await uploaded).info()).cost, 6);
  assert.equal(await count(), before + 1);
});

test("a broken upload starts over", async () => {
  const { relay, far } = await relayed();
  const path = join(server.folder, "path.csv");
  const rows = Array.from({ length: 10_000 }, (_, n) => `${"v".repeat(200)}${n},${"v".repeat(200)}${n + 1},2\n`);
  await writeFile(path, ["source,target,weight\n", ...rows].join(""));
  // With no word from the server, flow control stalls the upload part of the way in.
  relay.mute();
  const uploaded = far.uploadFile(path, { ephemeral: true });
  await sleep(300);
  relay.cut();

  assert.equal((await (await uploaded).info()).cost, 20_000);
});

test("a pipe is not read twice", async () => {
  const { relay, far } = await relayed();
  const path = join(server.folder, "links.csv");
  execFileSync("mkfifo", [path]);
  const uploaded = far.uploadFile(path);
  const pipe = await open(path, "w");
  relay.cut();

  await assert.rejects(uploaded, /cannot be read twice/).finally(() => pipe.close());
});

test("an idle stream outlasts the time for retries", async () => {
  const { relay, session } = await relayed({ retryForMs: 100 });
  const answered: unknown[] = [];
  async function* events(): AsyncGenerator<Event> {
    for (const count of [1, 2]) {
      yield newEdge;
      await until(() => answered.length === count);
      relay.cut();
      await sleep(300);
    }
  }

  for await (const { outcome } of session.stream(events())) {
    answered.push(outcome?.revision);
  }

  assert.deepEqual(answered, [2, 3]);
});

test("a stream that has had no answer yet has still reached its server", async () => {
  const relay = await new Relay().start(server.port);
  const session = server.connect({}, relay.address).session((await square(client)).id);
  async function* events(): AsyncGenerator<Event> {
    await until(() => relay.sawHeaders);
    relay.cut();
    yield newEdge;
  }

  assert.deepEqual((await all(session.stream(events()))).map(({ outcome }) => outcome?.revision), [2]);
});

test("retries end, and do not begin for a server that never answered", async () => {
  const { relay, session } = await relayed({ retryForMs: 200 });
  const stranger = server.connect({ retryForMs: Infinity }, relay.address);
  relay.close();

  await assert.rejects(session.stream([newEdge]).next(), { reason: "UNAVAILABLE" });
  await assert.rejects(stranger.upload([]), { reason: "UNAVAILABLE", message: /127\.0\.0\.1/ });
});
