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
    this.adopt();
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

  get json() {
    return JSON.stringify({ version: Draft.VERSION, state: this.state, earlier: this.earlier });
  }

  // Only what this tab has changed is written, or it would overwrite what another is typing.
  save() {
    if (this.json !== this.saved) store.set(this.key, (this.saved = this.json));
  }

  // Take over what another tab has stored; with `stay`, all but the place.
  adopt(stay = false) {
    const { state, earlier } = this.stored();
    this.state = stay ? { ...this.shared, ...part(state, isPrivate) } : state;
    this.earlier = earlier;
    this.saved = this.json;
  }

  // Gives whether there was anything to remember.
  remember(state, asOldest = false) {
    if (!Object.entries(state).some(isShared)) return false;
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
