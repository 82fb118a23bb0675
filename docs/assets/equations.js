// MkDocs marks each formula, and leaves it between \( \) or \[ \].
for (const formula of document.querySelectorAll(".arithmatex")) {
    const text = formula.textContent.trim();
    katex.render(text.slice(2, -2), formula, {displayMode: text[1] === "[", throwOnError: false});
}
