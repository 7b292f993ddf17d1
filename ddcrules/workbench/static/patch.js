// Makes an element's content equal to new HTML with as few changes as it can, so that focus, caret, scroll position
// and open folds stay. An element with another id is another element.
function patch(element, html, isBeingTyped) {
  const template = document.createElement("template");
  template.innerHTML = html;
  const fresh = [];
  const key = (node) => `${node.nodeName}#${node.getAttribute?.("id") ?? ""}`;

  function children(old, wanted) {
    const spare = [...old.childNodes];
    const pairs = [...wanted.childNodes].map((node) => {
      const at = spare.findIndex((each) => key(each) === key(node));
      return [at < 0 ? null : spare.splice(at, 1)[0], node];
    });
    spare.forEach((node) => node.remove());
    let next = old.firstChild;
    for (const [kept, node] of pairs) {
      if (!kept) fresh.push(old.insertBefore(node, next));
      else {
        // What stands in the way is moved, since moving the node itself would take its focus.
        while (next !== kept) {
          const passed = next;
          next = next.nextSibling;
          old.append(passed);
        }
        next = kept.nextSibling;
        update(kept, node);
      }
    }
  }

  function update(old, wanted) {
    if (old.nodeType !== Node.ELEMENT_NODE) {
      if (old.data !== wanted.data) old.data = wanted.data;
      return;
    }
    const { value, checked } = wanted, typing = isBeingTyped(old.name), typed = old.value;
    const hers = old.matches("details") && old.hasAttribute("data-toggled") ? ["open", "data-toggled"] : [];
    for (const name of new Set([...old.getAttributeNames(), ...wanted.getAttributeNames()])) {
      if (hers.includes(name) || old.getAttribute(name) === wanted.getAttribute(name)) continue;
      if (wanted.hasAttribute(name)) old.setAttribute(name, wanted.getAttribute(name));
      else old.removeAttribute(name);
      if (name === "data-reveal") fresh.push(old);
    }
    children(old, wanted);
    if (old.matches("[type=checkbox], [type=radio]")) {
      if (!typing) old.checked = checked;
    } else if (old.matches("textarea, select, input:not([type=file])")) {
      if (old.value !== (typing ? typed : value)) old.value = typing ? typed : value;
    }
  }

  children(element, template.content);
  return fresh.filter((node) => node.nodeType === Node.ELEMENT_NODE);
}
