// As much of WASI, the system interface of WebAssembly, as the engine uses: standard input and output, a clock,
// and random numbers. Each call returns an error code, and leaves its results at addresses that it is given.

const SUCCESS = 0;
const BAD_FILE = 8;
const NOT_SUPPORTED = 52;
const STANDARD_OUTPUT = 1;
/** A buffer is described by its address and its length, of four bytes each. */
const BUFFER_ENTRY_BYTES = 8;
const NANOSECONDS_PER_MILLISECOND = 1e6;

/**
 * Runs a program to its end.
 * @param {WebAssembly.Module} program
 * @param {string} input Its standard input.
 * @param {(line: string) => void} onLine Gets each line of its standard output.
 */
export async function runCommand(program, input, onLine) {
  let unread = new TextEncoder().encode(input);
  const decoder = new TextDecoder();
  let unfinishedLine = "";
  let errorOutput = "";

  // The memory moves when it grows, so each call looks at it anew.
  const memory = () => /** @type {WebAssembly.Memory} */ (instance.exports.memory).buffer;
  /** @type {(address: number, value: number) => void} */
  const setNumber = (address, value) => new DataView(memory()).setUint32(address >>> 0, value, true);
  /** @type {(list: number, count: number) => Uint8Array[]} */
  const buffersAt = (list, count) =>
    Array.from({ length: count }, (_, index) => {
      const entry = new DataView(memory(), (list >>> 0) + index * BUFFER_ENTRY_BYTES);
      return new Uint8Array(memory(), entry.getUint32(0, true), entry.getUint32(4, true));
    });

  /** @type {Record<string, (...numbers: number[]) => number>} */
  const calls = {
    fd_read(_file, list, count, result) {
      const [buffer] = buffersAt(list, count);
      const part = unread.subarray(0, buffer.length);
      buffer.set(part);
      unread = unread.subarray(part.length);
      setNumber(result, part.length);
      return SUCCESS;
    },
    fd_write(file, list, count, result) {
      const buffers = buffersAt(list, count);
      const text = buffers.map((buffer) => decoder.decode(buffer, { stream: true })).join("");
      if (file === STANDARD_OUTPUT) {
        const lines = (unfinishedLine + text).split("\n");
        unfinishedLine = lines.pop() ?? "";
        for (const line of lines) onLine(line);
      } else {
        errorOutput += text;
      }
      setNumber(result, buffers.reduce((sum, buffer) => sum + buffer.length, 0));
      return SUCCESS;
    },
    clock_time_get(_clock, _precision, result) {
      const nanoseconds = BigInt(Math.round(performance.now() * NANOSECONDS_PER_MILLISECOND));
      new DataView(memory()).setBigUint64(result >>> 0, nanoseconds, true);
      return SUCCESS;
    },
    random_get(address, length) {
      crypto.getRandomValues(new Uint8Array(memory(), address >>> 0, length));
      return SUCCESS;
    },
    environ_sizes_get(count, bytes) {
      setNumber(count, 0);
      setNumber(bytes, 0);
      return SUCCESS;
    },
    // This tells the program that it has no folder to open files in.
    fd_prestat_get: () => BAD_FILE,
    proc_exit(status) {
      throw new Error(`it ended with the status ${status}`);
    },
  };

  /** @type {WebAssembly.Imports} */
  const imports = {};
  for (const { module, name } of WebAssembly.Module.imports(program)) {
    imports[module] ??= {};
    imports[module][name] = calls[name] ?? (() => NOT_SUPPORTED);
  }
  const instance = await WebAssembly.instantiate(program, imports);
  try {
    /** @type {() => void} */ (instance.exports._start)();
  } catch (error) {
    throw errorOutput ? new Error(errorOutput.trim()) : error;
  }
}
