// node compile.cjs PYODIDE FOLDER: runs compile.py in Pyodide, whose bytecode only Pyodide's own Python can write.
const [pyodideFolder, folder] = process.argv.slice(2);
require(`${pyodideFolder}/pyodide.js`)
  .loadPyodide()
  .then((pyodide) => {
    pyodide.mountNodeFS("/work", folder);
    pyodide.runPython(require("fs").readFileSync(`${__dirname}/compile.py`, "utf8"));
  })
  .catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
