// On a first visit, shows the first example's chart until the page has loaded and solved it for itself.

(() => {
  /** @returns {boolean} */
  function hasSavedWork() {
    try {
      return Object.keys(localStorage).some((key) => key.startsWith("makespan-lab/work/"));
    } catch {
      return false;
    }
  }

  const preview = /** @type {HTMLElement} */ (document.querySelector(".preview"));
  const chart = document.getElementById(innerWidth < 760 ? "narrow-preview" : "wide-preview");
  if (!(chart instanceof HTMLTemplateElement) || location.hash || location.search || hasSavedWork()) return preview.remove();
  preview.querySelector(".chart")?.append(chart.content);
  preview.hidden = false;
  new MutationObserver((_, observer) => {
    if (!document.querySelector('#app :is(.drawing, .status .danger, [role="alert"])')) return;
    preview.remove();
    observer.disconnect();
  }).observe(document.body, { subtree: true, childList: true });
})();
