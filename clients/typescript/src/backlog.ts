import { serialize, type Source } from "./connection.js";
import { ReoptError } from "./errors.js";
import { StreamEventsRequestSchema, type Event as WireEvent } from "./gen/mstreopt/v1/events_pb.js";

// The most that awaits an answer. A server remembers the idempotency keys of far more.
const windowEvents = 1024;
const windowBytes = 4 << 20;

/** The events that have no answer yet. It reads the caller's events itself, because they outlive any one call. */
export class Backlog<T> {
  readonly #unanswered: { item: T; whatIf: boolean; request: Uint8Array }[] = [];
  readonly #waiting: (() => void)[] = [];
  #sent = 0;
  #call = 0;
  #whatIfs = 0;
  #bytes = 0;
  #exhausted = false;
  #closed = false;
  #failure: { error: unknown } | undefined;

  constructor(events: Source<[T, WireEvent]>) {
    void this.#fill(events);
  }

  get idle(): boolean {
    return this.#sent === this.#unanswered.length && !this.#exhausted && !this.#closed;
  }

  /** What one call sends: all that is unanswered, then each event as it comes. */
  async* requests(sessionId: string): AsyncGenerator<{ sessionId: string } | Uint8Array> {
    const call = this.#call;
    yield { sessionId };
    for (;;) {
      while (this.#call === call && this.idle) {
        await this.#change();
      }
      const next = this.#call === call ? this.#unanswered[this.#sent] : undefined;
      if (!next) {
        return;
      }
      this.#sent++;
      yield next.request;
    }
  }

  answer(): T {
    const answered = this.#unanswered.shift();
    if (!answered) {
      throw new ReoptError("UNSPECIFIED", "The server answered an event that was not sent.");
    }
    this.#sent--;
    this.#whatIfs -= Number(answered.whatIf);
    this.#bytes -= answered.request.length;
    this.#notify();
    return answered.item;
  }

  endCall(): void {
    this.#call++;
    this.#sent = 0;
    this.#notify();
  }

  async whileIdle(): Promise<void> {
    while (this.idle) {
      await this.#change();
    }
  }

  finish(): void {
    if (this.#unanswered.length > 0 || !this.#exhausted) {
      throw new ReoptError("UNSPECIFIED", "The server ended the stream before it had answered every event.");
    }
    if (this.#failure) {
      throw this.#failure.error;
    }
  }

  close(): void {
    this.#closed = true;
    this.#notify();
  }

  #hasRoom(event: WireEvent): boolean {
    // A commit waits for earlier what-ifs, or a resend would answer them against the state after it.
    return this.#unanswered.length < windowEvents && this.#bytes < windowBytes && (event.whatIf || this.#whatIfs === 0);
  }

  async #fill(events: Source<[T, WireEvent]>): Promise<void> {
    try {
      for await (const [item, event] of events) {
        const request = serialize(StreamEventsRequestSchema, { event });
        while (!this.#closed && !this.#hasRoom(event)) {
          await this.#change();
        }
        if (this.#closed) {
          return;
        }
        this.#unanswered.push({ item, whatIf: event.whatIf, request });
        this.#whatIfs += Number(event.whatIf);
        this.#bytes += request.length;
        this.#notify();
      }
    } catch (error) {
      // Thrown to the caller once the events before it are answered.
      this.#failure = { error };
    } finally {
      this.#exhausted = true;
      this.#notify();
    }
  }

  #change(): Promise<void> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  #notify(): void {
    for (const resolve of this.#waiting.splice(0)) {
      resolve();
    }
  }
}
