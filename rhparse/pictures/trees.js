// Shows what is known of a word or a node while the pointer or the focus is on it.
for (const type of ["mouseover", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    const note = document.getElementById("about");
    const subject = target.closest?.("[data-about]");
    note.hidden = !subject;
    if (!subject) return;
    note.textContent = subject.dataset.about;
    const box = subject.getBoundingClientRect();
    const fitsBelow = box.bottom + note.offsetHeight + 8 < innerHeight;
    note.style.left = `${Math.max(4, Math.min(box.left, innerWidth - 380))}px`;
    note.style.top = `${fitsBelow ? box.bottom + 6 : box.top - note.offsetHeight - 6}px`;
  });
}
