// The workbench's Python on the static site. The query names the build, so that no file of an older one is taken.

// Python would take several times as long to unpack a zip file. This one is gzip: a line that lists the files, and
// then their contents.
async function packages() {
  const { body } = await fetch(`packages.bin${location.search}`);
  const bytes = new Uint8Array(await new Response(body.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
  let at = bytes.indexOf(10) + 1;
  const sizes = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  return sizes.map(([name, size]) => [`/work/packages/${name}`, bytes.subarray(at, (at += size))]);
}

async function start() {
  const files = packages();
  importScripts("../python/pyodide.js");
  const stdLibURL = new URL(`stdlib.zip${location.search}`, location.href).href;
  const env = { DDCRULES_LINKS: new URL("../notebooks/", location.href).href + "{}.html" };
  const pyodide = await loadPyodide({ indexURL: "../python/", stdLibURL, env });
  for (const [path, content] of await files) {
    pyodide.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")));
    pyodide.FS.writeFile(path, content);
  }
  return pyodide.runPython('import sys; sys.path.insert(0, "/work/packages"); import start; start.reply');
}

const started = start();
onmessage = ({ data }) =>
  started.then((reply) => postMessage({ reply: reply(data) })).catch((error) => postMessage({ error: String(error) }));
