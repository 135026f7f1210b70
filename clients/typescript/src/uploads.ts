// Cuts a graph or a file into parts, which can be sent again after a break.
import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import type { MessageInitShape } from "@bufbuild/protobuf";
import { durationFromMs } from "@bufbuild/protobuf/wkt";
import type { Connection, Source } from "./connection.js";
import * as encode from "./encode.js";
import { hasReason, ReoptError } from "./errors.js";
import * as files from "./gen/mstreopt/v1/file_options_pb.js";
import { ReoptService } from "./gen/mstreopt/v1/service_pb.js";
import type { UploadGraphRequestSchema } from "./gen/mstreopt/v1/sessions_pb.js";
import type { NewEdge } from "./model.js";
import type { FileOptions, SessionOptions } from "./options.js";

type Request = MessageInitShape<typeof UploadGraphRequestSchema>;

interface Upload {
  fileOptions?: Request["fileOptions"];
  parts: () => Source<Request["part"]>;
}

const partBytes = 512 * 1024;

// Columns of unequal length are wrong in a graph, and any columns are wrong in a file.
const spoiler: Request = { part: { case: "graph", value: { columns: { sources: [0] } } } };

export async function send(
  connection: Connection,
  { fileOptions, parts }: Upload,
  given: SessionOptions,
): Promise<{ sessionId: string; notes: string[] }> {
  const { sessionId: givenId = "", maximize, ephemeral, idleTimeoutMs } = given;
  const sessionId = givenId || randomUUID();
  const idleTimeout = idleTimeoutMs === undefined ? undefined : durationFromMs(idleTimeoutMs);

  async function* requests(attempt: Source<Request["part"]>): AsyncGenerator<Request> {
    yield { sessionId, options: { maximize, ephemeral, idleTimeout }, fileOptions };
    for await (const part of attempt) {
      yield { part };
    }
  }

  try {
    const { notes } = await connection.send(ReoptService.method.uploadGraph, () => requests(parts()), { spoiler });
    return { sessionId, notes };
  } catch (error) {
    if (givenId || !hasReason(error, "SESSION_EXISTS")) {
      throw error;
    }
    // Nobody else knows a random id, so an attempt whose answer was lost has created the session.
    return { sessionId, notes: ["The connection broke after the upload, and the reader's notes were lost."] };
  }
}

/** Reads the whole graph into compact columns first, because an iterator can be read only once. */
export async function fromEdges(edges: Source<NewEdge>, vertices: Iterable<string>): Promise<Upload> {
  if (typeof edges === "string") {
    throw new TypeError("upload takes edges. Use uploadFile for a file.");
  }
  const emptyPart = () => ({
    vertices: [] as string[],
    columns: { sources: [] as number[], targets: [] as number[], weights: [] as number[] },
  });
  const positions = new Map<string, number>();
  let part = emptyPart();
  let bytes = 0;
  const parts = [part];

  function makeRoom(needed: number): void {
    bytes += needed;
    if (bytes > partBytes) {
      parts.push(part = emptyPart());
      bytes = needed;
    }
  }

  function position(name: string): number {
    let found = positions.get(name);
    if (found === undefined) {
      makeRoom(Buffer.byteLength(name) + 4);
      part.vertices.push(name);
      positions.set(name, found = positions.size);
    }
    return found;
  }

  for (const vertex of vertices) {
    position(encode.name(vertex));
  }
  for await (const edge of edges) {
    const { source, target, weight } = encode.newEdge(edge);
    const ends = [position(source), position(target)] as const;
    makeRoom(18);
    part.columns.sources.push(ends[0]);
    part.columns.targets.push(ends[1]);
    part.columns.weights.push(weight);
  }
  return { parts: () => parts.map((value) => ({ case: "graph", value })) };
}

export async function fromFile(path: string, options: FileOptions): Promise<Upload> {
  const inputs = [{ kind: "file" as "file" | "vertexFile", path }];
  if (options.vertexTable !== undefined) {
    inputs.unshift({ kind: "vertexFile", path: options.vertexTable });
  }
  let pipe: string | undefined;
  for (const input of inputs) {
    pipe = (await stat(input.path)).isFile() ? pipe : input.path;
  }

  async function* read(): AsyncGenerator<Request["part"]> {
    for (const input of inputs) {
      // So that the server sees an empty file too.
      yield { case: input.kind, value: new Uint8Array() };
      for await (const block of createReadStream(input.path, { highWaterMark: partBytes })) {
        yield { case: input.kind, value: block as Buffer };
      }
    }
  }

  let begun = false;
  return {
    fileOptions: {
      ...options,
      fileName: basename(path),
      weighBy: encode.choice(files.WeightRule, options.weighBy),
      links: encode.choice(files.LinkKind, options.links),
      coordinates: encode.choice(files.CoordinateKind, options.coordinates),
      decimalMark: encode.choice(files.DecimalMark, options.decimalMark),
    },
    parts() {
      // What is left in a pipe could pass for a whole graph.
      if (begun && pipe !== undefined) {
        throw new ReoptError("UNAVAILABLE", `The upload broke off, and ${pipe} cannot be read twice.`);
      }
      begun = true;
      return read();
    },
  };
}
