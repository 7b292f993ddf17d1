// What the browser keeps. If it refuses, the same is kept in memory until the page is left.
const store = {
  works: true,
  memory: {},
  get(key) {
    try {
      return this.memory[key] ?? localStorage.getItem(key);
    } catch {
      this.works = false;
      return null;
    }
  },
  set(key, value) {
    try {
      localStorage.setItem(key, value);
      delete this.memory[key];
    } catch {
      this.works = false;
      this.memory[key] = value;
    }
  },
};
try {
  localStorage.setItem("ddcrules.probe", "1");
  localStorage.removeItem("ddcrules.probe");
} catch {
  store.works = false;
}

const isShared = ([key, value]) => value && !key.startsWith("_");
const isPrivate = ([key]) => key.startsWith("_");
const part = (state, wanted) => Object.fromEntries(Object.entries(state).filter(wanted));
const alike = (one, other) => JSON.stringify(Object.entries(one).sort()) === JSON.stringify(Object.entries(other).sort());

// A view's state, and the earlier states that something replaced.
class Draft {
  static VERSION = 1;
  static MOST_EARLIER = 20;

  constructor(view) {
    this.key = `ddcrules.draft.${view}`;
    Object.assign(this, this.stored());
  }

  stored() {
    const texts = (state) => part(state, ([, value]) => typeof value === "string");
    try {
      const { version, state, earlier } = JSON.parse(store.get(this.key));
      if (version === Draft.VERSION) return { state: texts(state), earlier: earlier.map(texts) };
    } catch {} // nothing is stored, or nothing that can be read
    return { state: {}, earlier: [] };
  }

  get shared() {
    return part(this.state, isShared);
  }

  save() {
    store.set(this.key, JSON.stringify({ version: Draft.VERSION, state: this.state, earlier: this.earlier }));
  }

  // Gives whether there was anything to remember.
  remember(state, asOldest = false) {
    if (!Object.values(state).some(Boolean)) return false;
    const others = this.earlier.filter((each) => !alike(each, state));
    this.earlier = (asOldest ? [state, ...others] : [...others, state]).slice(-Draft.MOST_EARLIER);
    return true;
  }

  // What is undone becomes the oldest, so that undoing loses nothing either.
  undo() {
    const undone = this.state;
    this.state = this.earlier.pop() ?? undone;
    this.remember(undone, true);
  }
}
