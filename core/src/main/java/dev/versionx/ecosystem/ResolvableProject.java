package dev.versionx.ecosystem;

import dev.versionx.files.ScratchCopy;
import dev.versionx.host.Context;

/** A project whose versions must go together. In any other, an update is only the edits to its manifests. */
public interface ResolvableProject extends Project {
    /**
     * Has the real package manager bring the lockfiles in line with the manifests, without running code from packages.
     * The scratch copy holds every file that {@link Extractor#open} read, with the plan's edits made.
     */
    Resolution resolve(Context context, ScratchCopy scratch, Resolution.Request request);
}
