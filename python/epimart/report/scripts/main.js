// Starts the page. A method without data has no section, and `panel` passes over it.

panel("claims", CLAIMS_SELECTORS, claimsSection);
panel("risk-groups", RISK_GROUP_SELECTORS, riskGroupSection);
panel("small-areas", SMALL_AREA_SELECTORS, smallAreaSection);
drawCharts();

let resizing;
addEventListener("resize", () => {
  clearTimeout(resizing);
  resizing = setTimeout(drawCharts, 150);
});
addEventListener("scroll", () => tooltip(), { passive: true });
addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll("details[data-print]:not([open])");
  for (const details of closed) details.open = true;
  addEventListener("afterprint", () => closed.forEach((details) => (details.open = false)), { once: true });
});
