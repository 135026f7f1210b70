import type { Connection, Source } from "./connection.js";
import * as decode from "./decode.js";
import * as encode from "./encode.js";
import { hasReason } from "./errors.js";
import type { Event as WireEvent } from "./gen/mstreopt/v1/events_pb.js";
import { ReoptService } from "./gen/mstreopt/v1/service_pb.js";
import { SwapCriterion } from "./gen/mstreopt/v1/swaps_pb.js";
import type { Commit, Edge, Event, Impact, Outcome, Reply, SessionInfo, Swap } from "./model.js";
import type { StreamOptions, SwapOptions, WatchOptions } from "./options.js";
import { follow, pipeline } from "./streams.js";

const rpc = ReoptService.method;

/** A graph and its optimal forest, as `Client` hands it out. */
export class Session {
  readonly #connection: Connection;
  /** What `Client.session` takes to find it again. */
  readonly id: string;
  /** Each choice that was made in reading the upload. Read them: they show a misread file. */
  readonly notes: readonly string[];

  /** @internal */
  constructor(connection: Connection, id: string, notes: readonly string[]) {
    this.#connection = connection;
    this.id = id;
    this.notes = notes;
  }

  /** The cost, the revision and the counts, as they are now. */
  async info(): Promise<SessionInfo> {
    return decode.sessionInfo((await this.#connection.unary(rpc.getSession, { sessionId: this.id })).session);
  }

  /** Answers one event, or throws why it was rejected. */
  async apply(event: Event): Promise<Outcome> {
    const message = encode.event(event);
    const response = await this.#connection.unary(rpc.applyEvent, { sessionId: this.id, event: message });
    if (response.truncated) {
      // Only a stream carries an answer above 1 MiB.
      for await (const { outcome, error } of this.#replies([[event, message]])) {
        if (error) {
          throw error;
        }
        return outcome;
      }
    }
    return decode.outcome(response.outcome);
  }

  /**
   * Answers each event in order, without waiting for one answer before it sends the next.
   * It reads up to 1,024 events ahead of the replies. If you stop early, those may have been applied.
   */
  stream(events: Iterable<Event> | AsyncIterable<Event>, { signal }: StreamOptions = {}): AsyncGenerator<Reply, void> {
    async function* encoded(): AsyncGenerator<[Event, WireEvent]> {
      for await (const event of events) {
        yield [event, encode.event(event)];
      }
    }
    return this.#replies(encoded(), signal);
  }

  /** Follows every commit, with no gap and no repeat. */
  async* watch({ afterRevision = 0, signal }: WatchOptions = {}): AsyncGenerator<Commit, void> {
    for await (const { event, outcome } of follow(this.#connection, this.id, BigInt(afterRevision), signal)) {
      yield { event: decode.event(event), outcome: decode.outcome(outcome) };
    }
  }

  /** The forest's edges, by id. */
  async tree(): Promise<Edge[]> {
    const pages = await this.#connection.collect(rpc.getTree, () => [{ sessionId: this.id }]);
    return pages.flatMap((page) => page.edges.map(decode.edge));
  }

  /** What the failure of each vertex would do. The worst comes first. */
  async vertexImpacts(limit?: number): Promise<Impact<string>[]> {
    return await this.#impacts(false, limit) as Impact<string>[];
  }

  /** What the failure of each forest edge would do. The worst comes first. */
  async edgeImpacts(limit?: number): Promise<Impact<Edge>[]> {
    return await this.#impacts(true, limit) as Impact<Edge>[];
  }

  /** The best replacement for each edge of a shortest-path or minimum-diameter tree, or of your own. */
  async swaps({ criterion, root, tree = [] }: SwapOptions): Promise<Swap[]> {
    const pages = await this.#connection.collect(rpc.listSwapEdges, () => [
      { sessionId: this.id, criterion: encode.choice(SwapCriterion, criterion), root, treeEdges: [...tree] },
    ]);
    return pages.flatMap((page) => page.swaps.map(decode.swap));
  }

  /** Deletes the session for good, if it still exists. */
  async delete(): Promise<void> {
    try {
      await this.#connection.unary(rpc.deleteSession, { sessionId: this.id });
    } catch (error) {
      if (!hasReason(error, "UNKNOWN_SESSION")) {
        throw error;
      }
    }
  }

  async* #replies(events: Source<[Event, WireEvent]>, signal?: AbortSignal): AsyncGenerator<Reply, void> {
    for await (const [event, response] of pipeline(this.#connection, this.id, events, signal)) {
      yield decode.reply(event, response);
    }
  }

  async #impacts(edges: boolean, limit: number | undefined): Promise<Impact<string | Edge>[]> {
    const request = { sessionId: this.id, edges, limit };
    const pages = limit === 0 ? [] : await this.#connection.collect(rpc.listImpacts, () => [request]);
    const impacts = pages.flatMap((page) => page.impacts.map(decode.impact));
    const expectedRevision = Number(pages[0]?.revision);
    // Only a vertex can need more edges than a page holds.
    for (const impact of impacts.filter((each) => each.truncated)) {
      const whatIf = { deleteVertices: [impact.failed as string], whatIf: true, expectedRevision };
      for await (const { outcome } of this.stream([whatIf])) {
        Object.assign(impact, outcome && { added: outcome.added, truncated: false });
      }
    }
    return impacts;
  }
}
