//! Any text as LaTeX that pdfLaTeX, LuaLaTeX and XeLaTeX all accept.

/// The font set-up that [`latex`] counts on, for a document's preamble.
pub(crate) const LATEX_PREAMBLE: &str = r"\ifdefined\Umathcode\else\usepackage[T1]{fontenc}\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}\fi
";

/// Defines `\unicodechar`, which [`latex`] uses: a character if the font has it, and else its code point.
/// It may stand in the preamble or in the document.
pub(crate) const LATEX_UNICODE: &str = r##"\providecommand{\unicodechar}[2]{\ifnum\ifdefined\Umathcode\iffontchar\font"#1 1\else0\fi\else0\fi=1 #2\else{\scriptsize[U+#1]}\allowbreak\fi}
"##;

/// Characters that mathematics has in every engine, each followed by its command.
const SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi \
    ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi \
    ΨPsi ΩOmega →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ↦mapsto ⟶longrightarrow ↑uparrow \
    ↓downarrow ⇓Downarrow ⊢vdash ⊤top ⊥bot ⊓sqcap ⊔sqcup ⊑sqsubseteq ⊆subseteq ⊂subset ⊇supseteq ⊃supset ∀forall \
    ∃exists ∈in ∉notin ∅emptyset ≤leq ≥geq ≠neq ≡equiv ≈approx ∼sim ∘circ ∧wedge ∨vee ∪cup ∩cap ∞infty ★star ⋆star \
    ⟨langle ⟩rangle ℓell ×times ÷div ¬neg ±pm ·cdot ✓surd";

/// A longer word may be broken, or it would run off the page.
const LONGEST_WORD: usize = 32;

/// Text for a paragraph or a table cell. The document needs [`LATEX_PREAMBLE`] and [`LATEX_UNICODE`].
pub(crate) fn latex(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    let line = super::terminal(text);
    let (mut characters, mut unbroken) = (line.chars().peekable(), 0);
    while let Some(character) = characters.next() {
        unbroken = if character == ' ' { 0 } else { unbroken + 1 };
        if unbroken > LONGEST_WORD && unbroken % 8 == 1 {
            escaped += r"\allowbreak{}";
        }
        match character {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            // After `\\`, these would be read as its options.
            '[' | ']' | '*' => escaped.extend(['{', character, '}']),
            '-' | ',' if characters.peek() == Some(&character) => escaped.extend([character, '{', '}']),
            _ => match command(character) {
                Some(name) => escaped += &format!("\\{name}{{}}"),
                None if character.is_ascii() || is_in_every_font(character) => escaped.push(character),
                None => escaped += &beyond_latin(character),
            },
        }
    }
    escaped
}

fn command(character: char) -> Option<&'static str> {
    Some(match character {
        '\\' => "textbackslash",
        '~' => "textasciitilde",
        '^' => "textasciicircum",
        '<' => "textless",
        '>' => "textgreater",
        '|' => "textbar",
        '"' => "textquotedbl",
        '\'' => "textquotesingle",
        '`' => "textasciigrave",
        '…' => "dots",
        _ => return None,
    })
}

fn is_in_every_font(character: char) -> bool {
    matches!(character, 'À'..='ž') && !"×÷ĦħĸĿŀŉŦŧ".contains(character) || "§¶°¡¿«»£©–—‘’“”\u{a0}".contains(character)
}

fn beyond_latin(character: char) -> String {
    match SYMBOLS.split(' ').find_map(|symbol| symbol.strip_prefix(character)) {
        Some(name) => format!("\\ensuremath{{\\{name}}}"),
        // LuaTeX stops at this character wherever it stands.
        None if character == char::REPLACEMENT_CHARACTER => "{?}".into(),
        None => format!("\\unicodechar{{{:04X}}}{{{character}}}", u32::from(character)),
    }
}
