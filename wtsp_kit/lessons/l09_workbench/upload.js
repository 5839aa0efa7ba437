// The Upload button. Jupyter drops the connection at a message of 10 MB, so files go in parts.

const PART_BYTES = 1e6;

async function send(model, files) {
  for (const file of files) {
    for (let offset = 0; offset < file.size; offset += PART_BYTES) {
      const part = await file.slice(offset, offset + PART_BYTES).arrayBuffer();
      model.send({ name: file.name, offset }, undefined, [part]);
    }
  }
  model.send({ files: files.map(({ name, size }) => ({ name, size })) });
}

function render({ model, el }) {
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const input = make("input", { type: "file", multiple: true, hidden: true });
  const button = make("button", { className: "jupyter-button", textContent: "Upload", onclick: () => input.click() });
  const status = make("span", { style: "margin: 0 4px; font-size: 13px; color: var(--jp-ui-font-color1)" });
  const say = (text, role = "status") => Object.assign(status, { textContent: text, role });
  input.onchange = async () => {
    const [files, most] = [[...input.files], model.get("most_bytes")];
    input.value = ""; // or the same file, chosen again, would count as no change
    const large = files.find((file) => file.size > most);
    if (large) return say(`⚠ ${large.name} is over the limit of ${most / 1e6} MB.`, "alert");
    say("Sending…");
    try {
      await send(model, files);
      say("Sent."); // and stays, if a busy browser has made this widget deaf to the kernel
    } catch (error) {
      say(`⚠ ${error.message}`, "alert");
    }
  };
  const arrived = () => say("");
  model.on("msg:custom", arrived);
  button.style.cssText = "margin: 2px; height: 28px";
  el.append(input, button, status);
  return () => model.off("msg:custom", arrived);
}

export default { render };
