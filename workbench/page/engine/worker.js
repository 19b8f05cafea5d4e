// Runs the engine as WebAssembly. Each question gets a new instance, so its memory is freed with the answer.

import { runCommand } from "./wasi.js";

/** @type {WebAssembly.Module | undefined} */
let engine;

async function compileEngine() {
  const response = await fetch(new URL("engine.wasm", import.meta.url));
  if (!response.ok) throw new Error(`engine.wasm could not be loaded (${response.status})`);
  // Compiling from bytes also works on a host that does not know the media type of WebAssembly.
  const compiled = await WebAssembly.compile(await response.arrayBuffer());
  postMessage({ engine: compiled });
  return compiled;
}

/** @param {MessageEvent<{question: string, engine?: WebAssembly.Module}>} event */
onmessage = async ({ data }) => {
  try {
    engine ??= data.engine ?? (await compileEngine());
    await runCommand(engine, data.question, (line) => postMessage({ line }));
    postMessage({ isDone: true });
  } catch (error) {
    postMessage({ isDone: true, error: `The engine failed: ${error instanceof Error ? error.message : error}` });
  }
};
