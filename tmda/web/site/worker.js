// Runs bridge.py in Pyodide, away from the page. python.js is the other end.
// The site has this file as it is, so it imports none of the other modules.

/** @type {Record<string, [address: string, bytes: number]>} runtime.py fills this in. */
const FILES = {/* FILES */};
const LARGE_FILES = ["pyodide.asm.wasm", "python_stdlib.zip", "python-packages.zip"];

const addressOf = (/** @type {string} */ name) => new URL(FILES[name][0], location.href).href;

/** The large files by their names. The page is told what share of them has arrived. */
async function download() {
  const total = LARGE_FILES.reduce((sum, name) => sum + FILES[name][1], 0);
  let arrived = 0;
  const files = LARGE_FILES.map(async (name) => {
    const { ok, body } = await fetch(addressOf(name));
    if (!ok || !body) throw new Error(`The site lacks the file ${name}.`);
    const counting = new TransformStream({
      transform(chunk, onward) {
        postMessage({ share: (arrived += chunk.length) / total });
        onward.enqueue(chunk);
      },
    });
    return [name, await new Response(body.pipeThrough(counting)).arrayBuffer()];
  });
  return Object.fromEntries(await Promise.all(files));
}

/** @returns {Promise<(request: string) => string>} */
async function start() {
  // Where WebAssembly is blocked, an empty module fails at once. Pyodide would wait for ever.
  await WebAssembly.compile(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]));
  const [files, { loadPyodide }, { default: createPyodideModule }] = await Promise.all([
    download(),
    import(addressOf("pyodide.js")),
    import(addressOf("pyodide.asm.js")),
  ]);
  // Pyodide gets the files from here, with the type that it needs and that not every server sends.
  const fromServer = fetch;
  self.fetch = async (address, options) => {
    const file = files[String(address).split("/").at(-1) ?? ""];
    const headers = { "Content-Type": "application/wasm" };
    return file ? new Response(file, { headers }) : fromServer(address, options);
  };
  const pyodide = await loadPyodide({
    indexURL: new URL(".", location.href).href,
    lockFileURL: addressOf("pyodide-lock.json"),
    createPyodideModule,
  });
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  pyodide.unpackArchive(files["python-packages.zip"], "zip", { extractDir });
  return pyodide.pyimport("tmda.web.site.bridge").answer;
}

/** @type {ReturnType<typeof start> | undefined} */
let started;

onmessage = async ({ data: { id, request } }) => {
  let answer;
  try {
    answer = await (started ??= start());
  } catch (error) {
    const isBlocked = !self.WebAssembly || error instanceof WebAssembly.CompileError;
    return postMessage({ failure: String(error), isBlocked });
  }
  postMessage({ id, reply: answer(request) });
};
