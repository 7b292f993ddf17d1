// The workbench's Python on the static site. The query names the build, so that no file of an older one is taken.
const packages = fetch(`packages.zip${location.search}`).then((response) => response.arrayBuffer());
importScripts("../python/pyodide.js");

const started = (async () => {
  const stdLibURL = new URL(`stdlib.zip${location.search}`, location.href).href;
  const env = { DDCRULES_LINKS: new URL("../notebooks/", location.href).href + "{}.html" };
  const pyodide = await loadPyodide({ indexURL: "../python/", stdLibURL, env });
  pyodide.unpackArchive(await packages, "zip", { extractDir: "/work/packages" });
  return pyodide.runPython('import sys; sys.path.insert(0, "/work/packages"); import start; start.reply');
})();

onmessage = ({ data }) =>
  started.then((reply) => postMessage({ reply: reply(data) })).catch((error) => postMessage({ error: String(error) }));
