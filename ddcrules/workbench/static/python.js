// Three ways to reach `answer` in page.py. Each gives a function from a request to a promise of its reply, both JSON.
const PYTHON = {
  // `ddcrules workbench`
  server: () => async (request) => {
    const response = await fetch(".", { method: "POST", headers: { "Content-Type": "application/json" }, body: request });
    if (!response.ok) throw new Error(response.statusText);
    return response.text();
  },

  // The static site. Pyodide runs in a worker, so that typing never waits for it.
  worker: (config) => {
    let worker;
    const broken = new Promise((_, reject) => {
      worker = new Worker(config.worker);
      worker.onerror = reject;
    });
    return (request) => Promise.race([broken, new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => (data.error ? reject(new Error(data.error)) : resolve(data.reply));
      worker.postMessage(request);
    })]);
  },

  // A frame in `ddcrules.widgets.Workbench`, beside two hidden widgets. Jupyter limits the size of a message.
  notebook: () => {
    const PIECE = 2_000_000;
    const find = (selector) => frameElement.closest(".ddc-workbench")?.querySelector(selector);
    const until = async (found) => {
      while (!found()) await new Promise((done) => setTimeout(done, 15));
      return found();
    };
    new ResizeObserver(() => (frameElement.style.height = `${document.body.offsetHeight + 2}px`)).observe(document.body);
    return async (request) => {
      const inbox = await until(() => find(".ddc-in textarea"));
      let reply;
      for (let at = 0; at < request.length; at += PIECE) {
        const id = Math.random().toString(36).slice(2);
        inbox.value = JSON.stringify({ id, first: !at, last: at + PIECE >= request.length, piece: request.slice(at, at + PIECE) });
        inbox.dispatchEvent(new Event("input", { bubbles: true }));
        reply = (await until(() => find(`.ddc-out [data-id="${id}"]`))).dataset.reply;
      }
      return reply;
    };
  },
};
