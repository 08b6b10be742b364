package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.text.Wording;
import java.util.List;

/** Changes a runtime's version where a file that is no version file names it: a Dockerfile, a workflow, package.json. */
@JsonTypeName("move_runtime")
public record MoveRuntime(String description, String effect, String file, String tool, List<Site> changes)
        implements Step.Edit {
    /** The version on one line, with its quotes where the file's format has a choice of them. */
    public record Site(int line, String from, String to) {}

    public static MoveRuntime of(String file, String tool, List<Site> changes) {
        return new MoveRuntime(
                "Move " + tool + " in " + file,
                "Changes " + Wording.count(changes.size(), "version"),
                file,
                tool,
                List.copyOf(changes));
    }

    @Override
    public String path() {
        return file;
    }

    @Override
    public MoveRuntime reversed() {
        return of(
                file,
                tool,
                changes.stream()
                        .map(site -> new Site(site.line(), site.to(), site.from()))
                        .toList());
    }
}
