package dev.versionx.ecosystem;

import dev.versionx.files.FileSnapshot;
import dev.versionx.plan.Step;
import dev.versionx.text.TextFile;
import java.util.Optional;

/** Finds dependencies in files, and rewrites their requirements. Several extractors may read one file. */
public interface Extractor {
    /** Whether a file at this path may hold requirements. Only such a file can be the target of {@link #edit}. */
    boolean isManifest(String path);

    /**
     * The project whose top is this manifest, with all its members. Manifests are offered from the workspace's top
     * down, and never one that an earlier project of this extractor holds, or has read beside its own top. Uses no
     * network, and starts no process.
     */
    Optional<Project> open(FileSnapshot files, String manifest);

    /**
     * The manifest's text with the step's {@code to} in place of its {@code from}, and nothing else changed. It is empty
     * where the manifest has no such requirement, or where {@code to} is anything but a requirement on a registry
     * version of the same package. The step may come from anyone, and its reverse must give the old text back.
     */
    Optional<String> edit(TextFile manifest, Step.SetDependency step);
}
