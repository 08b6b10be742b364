package dev.versionx.error;

import java.util.List;

/** The workspace is not what it was when the plan was made. Nothing was changed. */
public final class PrerequisitesChangedException extends VersionxException {
    private final List<String> changed;

    public PrerequisitesChangedException(List<String> changed, String message, String hint) {
        super(ErrorCode.PREREQUISITES_CHANGED, message, hint);
        this.changed = List.copyOf(changed);
    }

    public static PrerequisitesChangedException of(List<String> changed) {
        return new PrerequisitesChangedException(
                changed,
                "The workspace is not as it was when the plan was made. These differ: " + String.join(", ", changed),
                "Make a new plan in this workspace.");
    }

    /** What differs: paths relative to the workspace, and {@code HEAD}. */
    public List<String> changed() {
        return changed;
    }
}
