//! The rewrites, by name.

macro_rules! rules {
    ($($variant:ident $name:literal $summary:literal,)*) => {
        /// A kind of rewrite.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`: ", $summary, ".")] $variant,)*
        }

        impl Rule {
            /// Every rule.
            pub(crate) const ALL: &[Rule] = &[$(Self::$variant,)*];

            /// The name in reports.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it does.
            pub fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }
        }
    };
}

rules! {
    Cancel "cancel" "(untag C (tag C e)) is e",
    CheckIntoBody "check-into-body" "a check moves onto the result of a form",
    CheckIntoBranches "check-into-branches" "a check moves into each branch",
    TagOutOfBody "tag-out-of-body" "a tag on the result of a form moves outside it",
    TagOutOfBranches "tag-out-of-branches" "branches with the same tag share one",
    CheckOfError "check-of-error" "an error gives no value to check",
    UnusedTag "unused-tag" "a value that is thrown away needs no tag",
    CallToLet "call-to-let" "a lambda that is called at once is a let",
    RetypeVariable "retype-variable" "a variable of one class holds the bare value",
    RetypeParameter "retype-parameter" "a parameter of one class takes the bare value",
    RetypeResult "retype-result" "a function whose results have one class gives them bare",
    HoistCheck "hoist-check" "a check that a loop makes first is made by its callers",
    Wrap "wrap" "a retyped function is wrapped where it is used as a value",
    ShareCheck "share-check" "a variable that is checked at once is checked only once",
}
