// A box for a typed answer. It empties itself and keeps the focus, so it needs no word from the kernel.

// Clicks in the picture wait in a queue of their own, and an answer must not overtake them.
async function clicksAnswered(explorer) {
  while (explorer?.querySelector('.wtsp-screen[aria-busy="true"]')) {
    await new Promise((resolve) => explorer.addEventListener("wtsp-frame", resolve, { once: true }));
  }
}

function render({ model, el }) {
  const input = Object.assign(document.createElement("input"), {
    type: "text",
    ariaLabel: "your answer",
    placeholder: "your answer",
    autocomplete: "off",
    autocapitalize: "off",
    maxLength: 80,
  });
  const check = Object.assign(document.createElement("button"), {
    type: "button",
    className: "jupyter-widgets jupyter-button widget-button mod-primary",
    textContent: "Check",
  });
  const submit = async () => {
    const text = input.value;
    input.value = "";
    await clicksAnswered(el.closest(".wtsp-explorer"));
    model.send({ text });
  };
  check.addEventListener("click", submit);
  input.addEventListener("keydown", (event) => {
    const isJupyters = event.shiftKey || event.ctrlKey || event.metaKey || event.altKey;
    if (event.key === "Enter" && !isJupyters && !event.repeat) submit();
  });
  el.classList.add("wtsp-answer");
  el.append(input, check);
}

export default { render };
