// A peer of speed.py: `node peer.mjs FOLDER FILE`, where `npm install pica-data` was run in FOLDER.
// It only extracts the classification fields, and prints how many.
import { createReadStream } from "node:fs"
import { createRequire } from "node:module"
import { resolve } from "node:path"
import { pathToFileURL } from "node:url"

const [folder, file] = process.argv.slice(2)
const { parseStream } = await import(pathToFileURL(createRequire(resolve(folder, "x")).resolve("pica-data")))
const wanted = new Set(["045F", "045G", "045H", "045I", "045J", "045Z"])
let count = 0
parseStream(createReadStream(file), { format: "normalized" })
  .on("data", record => { count += record.filter(field => wanted.has(field[0])).length })
  .on("end", () => console.log(count))
