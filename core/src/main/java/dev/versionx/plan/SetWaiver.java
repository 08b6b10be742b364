package dev.versionx.plan;

import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.versionx.json.OmitEmpty;
import java.time.Instant;
import java.util.List;

/** Adds or removes the file of one waiver. The file's text follows from these fields. */
@JsonTypeName("set_waiver")
public record SetWaiver(
        String description,
        String effect,
        String file,
        Step.Action action,
        String rule,
        @OmitEmpty List<String> packages,
        @OmitEmpty List<String> members,
        String reason,
        String author,
        Instant expires)
        implements Step.Edit {

    @Override
    public String path() {
        return file;
    }

    @Override
    public SetWaiver reversed() {
        return new SetWaiver(
                action.reversed().verb() + file,
                (action == Step.Action.CREATE ? "Ends the waiver of " : "Waives ") + rule,
                file,
                action.reversed(),
                rule,
                packages,
                members,
                reason,
                author,
                expires);
    }
}
