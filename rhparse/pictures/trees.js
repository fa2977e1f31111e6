// Shows what is known of the word or node under the pointer or the focus, in a strip that hides none of the tree.
for (const type of ["mouseover", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    const subject = target.closest?.("[data-about]");
    if (!subject) return;
    const word = subject.matches(".word") ? `${subject.textContent}: ` : "";
    document.getElementById("about").textContent = word + subject.dataset.about;
  });
}
