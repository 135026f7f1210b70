import assert from "node:assert/strict";
import { PassThrough } from "node:stream";
import { test } from "node:test";
import { EventSchema } from "../src/gen/mstreopt/v1/events_pb.js";
import { ReoptError, type EdgeRef, type Event, type NewEdge, type Reason } from "../src/index.js";
import { all, Server, square, until } from "./servers.js";

const server = await new Server().start();
const client = server.connect();

test("an outcome is a plain object, and an edge is named by itself, its id or its ends", async () => {
  const session = await square(client);
  const first = { id: 0, source: "a", target: "b", weight: 1 };
  for (const edge of [first, 0, ["b", "a"]] satisfies EdgeRef[]) {
    assert.deepEqual(await session.apply({ deleteEdges: [edge], whatIf: true }), {
      revision: 1,
      cost: 9,
      costDelta: 3,
      componentCount: 1,
      removed: [first],
      added: [{ id: 3, source: "d", target: "a", weight: 4 }],
      newEdgeIds: [],
      fallen: [],
      returned: [],
    });
  }
  assert.deepEqual((await session.edgeImpacts(1)).map(({ failed, costDelta }) => [failed, costDelta]), [[first, 3]]);
  assert.deepEqual((await session.vertexImpacts()).map(({ failed }) => failed), ["b", "a", "c", "d"]);
  assert.deepEqual(await session.vertexImpacts(0), []);
});

test("a rejection is typed and leaves the stream open", async () => {
  const rejected: [Event, Reason][] = [
    [{ deleteVertices: ["z"] }, "UNKNOWN_VERTEX"],
    [{ deleteEdges: [99] }, "UNKNOWN_EDGE"],
    [{ setWeights: [{ edge: 0, weight: NaN }] }, "INVALID_EVENT"],
    [{ deleteVertices: ["a"], expectedRevision: 0 }, "REVISION_MISMATCH"],
  ];
  const session = await square(client);
  for (const [event, reason] of rejected) {
    await assert.rejects(session.apply(event), (error) => error instanceof ReoptError && error.reason === reason);
  }

  const replies = await all(session.stream([...rejected.map(([event]) => event), { deleteVertices: ["a"] }]));

  assert.equal(replies.pop()?.outcome?.cost, 5);
  assert.deepEqual(replies.map(({ event, error }) => [event, error?.reason]), rejected);
});

test("a malformed event from plain JavaScript is not sent", async () => {
  const session = await square(client);
  const malformed: [unknown, RegExp][] = [
    ["a", /Expected an event/],
    [{ deleteVertices: ["a"], whatif: true }, /no field 'whatif'/],
    [{ deleteVertices: "a" }, /must be an array/],
    [{ deleteVertices: [7] }, /string, not by 7/],
    [{ deleteEdges: [-1] }, /not -1/],
    [{ addEdges: [["a", "b"]] }, /number, not undefined/],
    [{ strategy: "best" }, /keep-installed or patch-locally, not 'best'/],
  ];
  for (const [event, message] of malformed) {
    await assert.rejects(session.apply(event as Event), { name: "TypeError", message });
  }
  assert.equal((await session.info()).revision, 1);
});

test("events are sent ahead of the replies, but not without bound", async () => {
  const session = await square(client);
  let read = 0;
  let released = false;
  function* events(): Generator<Event> {
    try {
      for (;;) {
        yield { setWeights: [{ edge: 3, weight: 5 + read++ }] };
      }
    } finally {
      released = true;
    }
  }
  const replies = session.stream(events());

  await replies.next();
  await until(async () => (await session.info()).revision === 1 + 1024);
  await replies.return();

  await until(() => released);
  assert.equal(read, 1024 + 1);
});

test("large events are not sent further ahead than the server keeps their keys", async () => {
  const leads: number[] = [];
  const replies = [];
  function* events(): Generator<Event> {
    while (leads.push(leads.length - replies.length) <= 12) {
      yield { deleteVertices: ["z".repeat(1 << 20)] };
    }
  }

  for await (const reply of (await square(client)).stream(events())) {
    replies.push(reply);
  }

  assert.equal(replies.length, 12);
  assert.ok(Math.max(...leads) <= 5, leads.join());
});

test("an event may depend on the reply before", async () => {
  const events = new PassThrough({ objectMode: true });
  events.write({ deleteEdges: [0] });
  const costs = [];
  for await (const { outcome } of (await square(client)).stream(events)) {
    costs.push(outcome?.cost);
    events.push(outcome?.added.length ? { deleteEdges: outcome.added } : null);
  }
  assert.deepEqual(costs, [9, 5]);
});

test("a failure of the caller's events comes after the replies", async () => {
  function* events(): Generator<Event> {
    yield { deleteVertices: ["a"] };
    throw new Error("the feed broke");
  }
  const replies = (await square(client)).stream(events());

  assert.equal((await replies.next()).value?.outcome?.cost, 5);
  await assert.rejects(replies.next(), /the feed broke/);
});

test("split replies are joined", async () => {
  const name = (number: number) => String(number).padStart(200, "0");
  const spokes = Array.from({ length: 6_000 }, (_, number) => number);
  const wheel = await client.upload([
    ...spokes.map((number): NewEdge => ["hub", name(number), 1]),
    ...spokes.slice(1).map((number): NewEdge => [name(number - 1), name(number), 2]),
  ], { ephemeral: true });
  const ring = spokes.slice(0, -1).map((number) => 6_000 + number);

  const [hub] = await wheel.vertexImpacts(1);
  const [streamed] = await all(wheel.stream([{ deleteVertices: ["hub"], whatIf: true }]));
  const applied = await wheel.apply({ deleteVertices: ["hub"] });
  const [watched] = await all(wheel.watch({ afterRevision: 1 }), 1);

  assert.deepEqual([hub?.failed, hub?.added.map(({ id }) => id), hub?.truncated], ["hub", ring, false]);
  for (const outcome of [streamed?.outcome, applied, watched?.outcome]) {
    assert.deepEqual([outcome?.removed.map(({ id }) => id), outcome?.added.map(({ id }) => id)], [spokes, ring]);
  }
  assert.equal((await wheel.info()).revision, 2);
});

test("a watch gives back each event, with every field of the contract", async () => {
  const session = await square(client);
  const event: Required<Omit<Event, "whatIf" | "strategy">> = {
    tag: "everything",
    deleteVertices: ["a"],
    deleteEdges: [1],
    restoreVertices: ["b"],
    restoreEdges: [2],
    addVertices: ["e"],
    addEdges: [{ source: "e", target: "d", weight: 1 }],
    setWeights: [{ edge: 3, weight: 8 }],
    addDependencies: [{ vertex: "e", needs: "d" }],
    removeDependencies: [{ vertex: "c", needs: "d" }],
    setVertices: [{ name: "e", demand: 3, supply: true, position: { x: 1, y: 2, geographic: false } }],
    setGroups: [{ name: "east", vertices: ["a"], edges: [1] }, { name: "west", vertices: ["b"], edges: [] }],
    deleteGroups: ["east"],
    restoreGroups: ["west"],
    withCutOff: true,
    expectedRevision: 1,
    idempotencyKey: "once",
  };

  const outcome = await session.apply(event);

  assert.deepEqual(await all(session.watch({ afterRevision: 1 }), 1), [{ event, outcome }]);
  assert.deepEqual(await session.apply(event), outcome);
  assert.deepEqual([...Object.keys(event), "whatIf", "strategy"].sort(), Object.keys(EventSchema.field).sort());
  await assert.rejects(session.watch({ afterRevision: 99 }).next(), { reason: "REVISION_NOT_KEPT" });
});

test("dependencies, strategies and swaps", async () => {
  const session = await client.upload([["a", "b", 1], ["b", "c", 2], ["a", "c", 4]]);

  const shortcut: Event = { addVertices: ["d"], addEdges: [["d", "b", 0], ["d", "c", 0]], whatIf: true };
  const kept = await session.apply({ ...shortcut, strategy: "keep-installed" });
  assert.deepEqual([kept.cost, kept.optimalCost], [3, 1]);
  const [, swap] = await session.swaps({ criterion: "max-distance", root: "a" });
  assert.deepEqual([swap?.failed.id, swap?.replacement?.id, swap?.value], [1, 2, 4]);

  await session.apply({ addDependencies: [{ vertex: "a", needs: "c" }] });
  assert.equal((await session.vertexImpacts()).find(({ failed }) => failed === "c")?.fallenCount, 1);
  assert.deepEqual((await session.apply({ deleteVertices: ["c"] })).fallen, ["c", "a"]);
  assert.deepEqual((await session.apply({ restoreVertices: ["c"] })).returned, ["c", "a"]);
});

test("sessions are listed across pages, and deleted", async () => {
  const ids = Array.from({ length: 101 }, (_, number) => `page ${100 + number}`);
  for (const sessionId of ids) {
    await client.upload([], { sessionId, ephemeral: true });
  }

  assert.deepEqual((await all(client.sessions())).map(({ id }) => id).filter((id) => id.startsWith("page ")), ids);

  const session = client.session("page 100");
  await session.delete();
  await session.delete();
  await assert.rejects(session.info(), { reason: "UNKNOWN_SESSION" });
  await assert.rejects(session.stream([{}]).next(), { reason: "UNKNOWN_SESSION" });
});

test("a signal, or closing the client, ends a stream and a watch", async () => {
  const closing = server.connect();
  const session = closing.session((await square(client)).id);
  const silence = () => new PassThrough({ objectMode: true });

  await assert.rejects(session.watch({ signal: AbortSignal.timeout(50) }).next(), { name: "TimeoutError" });
  await assert.rejects(session.stream(silence(), { signal: AbortSignal.timeout(50) }).next(), { name: "TimeoutError" });

  const open = [session.watch().next(), session.stream(silence()).next()];
  await session.info();
  closing.close();
  await Promise.all([...open, session.info()].map((call) => assert.rejects(call, /The client is closed/)));
});
