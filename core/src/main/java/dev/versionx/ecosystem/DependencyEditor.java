package dev.versionx.ecosystem;

import dev.versionx.text.TextFile;
import dev.versionx.version.Version;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Adds dependencies to an ecosystem's manifests, and removes them. It knows only those that come from a registry or the workspace. */
public interface DependencyEditor {
    /** A dependency as a manifest lists it. {@code name} may end in extras, as in {@code requests[socks]}. */
    record Entry(String section, String name, String requirement) {
        public String packageName() {
            return name.replaceFirst("\\[.*", "");
        }
    }

    /** What the manifest lists, but for what comes from git, a path or an address. */
    List<Entry> entries(TextFile manifest);

    /** Where a new dependency goes. It is empty where this file is not the place for one. */
    Optional<String> section(TextFile manifest, boolean development);

    /** The usual requirement on a version, or with none a requirement under which the registry can be asked for all. */
    String requirement(String section, String name, @Nullable Version version);

    /** The text with one more entry. The caller checks the result against {@link #entries}. */
    Optional<String> add(TextFile manifest, Entry entry);

    /** The text without one of its {@link #entries}. */
    Optional<String> remove(TextFile manifest, Entry entry);
}
