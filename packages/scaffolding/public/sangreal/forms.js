// Makes scaffolded forms quicker to use. Each of them also works without this file.
(() => {
  const pending = new WeakMap();

  // The page that has the form knows how to search, so it is asked again, and only its choices are used.
  async function search(box) {
    const container = box.closest('.search-box');
    const url = new URL(container.dataset.source, location.href);
    url.searchParams.set(box.name, box.value);

    const response = await fetch(url);
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    const options = container.querySelector('.options');
    const found = page.getElementById(options.id);
    if (!found || url.searchParams.get(box.name) !== box.value) return;

    // The answer starts from the stored choice, which the person may have changed since.
    const kept = [...options.querySelectorAll('.option:has(:checked)')];
    const values = kept.map((option) => option.control.value);
    for (const option of found.querySelectorAll('.option')) {
      const input = option.querySelector('input');
      input.removeAttribute('checked');
      if (values.includes(input.value)) option.remove();
    }
    options.replaceChildren(...kept, ...found.children);
    options.scrollTop = 0;
  }

  function searchSoon(box, delay) {
    clearTimeout(pending.get(box));
    pending.set(box, setTimeout(search, delay, box));
  }

  function addRow(button) {
    const rows = button.parentElement.querySelectorAll('.row');
    const last = rows[rows.length - 1];
    const row = last.cloneNode(true);

    for (const input of row.children) {
      input.value = '';
      input.name = input.name.replace(/\[\d+\]/, `[${rows.length}]`);
      input.ariaLabel = input.ariaLabel.replace(/\d+(?=\D*$)/, rows.length + 1);
    }
    last.after(row);
    row.firstElementChild.focus();
  }

  const isSearchBox = (element) => element.matches('.search-box[data-source] [type=search]');

  document.addEventListener('input', ({ target }) => isSearchBox(target) && searchSoon(target, 200));

  document.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || !isSearchBox(event.target)) return;
    event.preventDefault();
    searchSoon(event.target, 0);
  });

  document.addEventListener('click', (event) => {
    const button = event.target.closest('.search-box[data-source] button, [data-add-row]');
    if (!button) return;

    event.preventDefault();
    if (button.matches('[data-add-row]')) addRow(button);
    else searchSoon(button.previousElementSibling, 0);
  });
})();
