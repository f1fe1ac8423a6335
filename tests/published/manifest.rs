//! A published crate's manifest, and its dependency on logos.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use toml_edit::{DocumentMut, Item, TableLike, table, value};

const SECTIONS: [&str; 3] = ["dependencies", "dev-dependencies", "build-dependencies"];

#[derive(Clone)]
pub struct Manifest(DocumentMut);

impl Manifest {
    /// Reads `text`, and makes the crate a workspace of its own, since the build folder lies in ours.
    pub fn parse(text: &str) -> Result<Self> {
        let mut document: DocumentMut = text.parse()?;
        document.entry("workspace").or_insert_with(table);
        Ok(Self(document))
    }

    pub fn text(&self) -> String {
        self.0.to_string()
    }

    /// The same with the crate at `ours` in place of logos, under the same name and features.
    pub fn without_logos(&self, ours: &Path) -> Result<Self> {
        let ours = ours.to_str().context("the path is not UTF-8")?;
        let mut document = self.0.clone();
        let mut changed = replace_logos(document.as_table_mut(), ours);
        if let Some(platforms) = document.get_mut("target").and_then(Item::as_table_like_mut) {
            for (_, platform) in platforms.iter_mut() {
                let platform = platform.as_table_like_mut();
                changed |= platform.is_some_and(|platform| replace_logos(platform, ours));
            }
        }
        ensure!(changed, "the crate does not depend on logos");
        Ok(Self(document))
    }
}

/// Whether any section of `parent` had logos. In a published manifest each dependency is a table.
fn replace_logos(parent: &mut dyn TableLike, ours: &str) -> bool {
    let mut changed = false;
    for section in SECTIONS {
        let Some(section) = parent.get_mut(section).and_then(Item::as_table_like_mut) else {
            continue;
        };
        for (name, dependency) in section.iter_mut() {
            let package = dependency.get("package").and_then(Item::as_str);
            if package.unwrap_or(name.get()) == "logos"
                && let Some(dependency) = dependency.as_table_like_mut()
            {
                dependency.remove("version");
                dependency.insert("package", value("posix-lex-logos"));
                dependency.insert("path", value(ours));
                changed = true;
            }
        }
    }
    changed
}

#[cfg(test)]
mod tests {
    use super::Manifest;

    fn changed(text: &str) -> Option<String> {
        let manifest = Manifest::parse(text).unwrap();
        Some(manifest.without_logos("ours".as_ref()).ok()?.text())
    }

    #[test]
    fn logos_is_replaced_under_any_name_and_keeps_its_features() {
        for head in [
            "[dependencies.logos]\n",
            "[target.'cfg(unix)'.dev-dependencies.logos]\n",
            "[dependencies.lex]\npackage = \"logos\"\n",
        ] {
            let text = changed(&format!("{head}version = \"0.16\"\nfeatures = [\"std\"]\n"));
            let text = text.unwrap();
            assert!(text.contains("package = \"posix-lex-logos\""), "{text}");
            assert!(text.contains("path = \"ours\""), "{text}");
            assert!(text.contains("features = [\"std\"]"), "{text}");
            assert!(!text.contains("version"), "{text}");
        }
    }

    #[test]
    fn a_crate_without_logos_is_refused() {
        assert_eq!(changed("[dependencies.log]\nversion = \"0.4\"\n"), None);
    }
}
