package dev.versionx.tools.release;

import static dev.versionx.tools.command.CommandDefinition.command;
import static dev.versionx.tools.command.CommandDefinition.group;
import static dev.versionx.tools.operation.Operation.Trait.NETWORK;
import static dev.versionx.tools.operation.Operation.Trait.PAGED;
import static dev.versionx.tools.operation.Operation.Trait.PLANS;
import static dev.versionx.tools.operation.RequestValues.BIND;
import static dev.versionx.tools.operation.RequestValues.TTL;
import static dev.versionx.tools.operation.RequestValues.exactlyOne;
import static dev.versionx.tools.operation.RequestValues.isOff;
import static dev.versionx.tools.operation.RequestValues.isOn;
import static dev.versionx.tools.operation.RequestValues.planOnly;
import static dev.versionx.tools.operation.RequestValues.terms;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.ReleaseOptions;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.release.ReleaseRequest;
import dev.versionx.text.TimeSpan;
import dev.versionx.tools.command.CommandParameter;
import dev.versionx.tools.command.Flag;
import dev.versionx.tools.command.Operand;
import dev.versionx.tools.operation.Operation;
import dev.versionx.tools.operation.OperationCall;
import dev.versionx.tools.plan.PlanningHandlers;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The operations that plan releases and changesets. */
public final class ReleaseOperations {
    public static final List<Operation<?, ?>> ALL = List.of(
            Operation.of(
                            "release_plan",
                            PlanningHandlers.inWorkspace(Release.class, Release::plan),
                            PLANS,
                            PAGED,
                            NETWORK)
                    .orAcross(PlanningHandlers.acrossMembers(Release.class, Release::planAcross))
                    .asTool(
                            "Plan a release",
                            "Plans versions, changelogs, a commit and tags in every ecosystem, from changesets or conventional commits. Changes nothing until apply.")
                    .asCommand(group("release", "Plan a release."))
                    .asCommand(command("release plan", "Print the plan of a release, for versionx apply.")
                            .implying(CommandParameter.PLAN_ONLY, true)),
            Operation.of(
                            "changeset_plan",
                            PlanningHandlers.inWorkspace(AddChangeset.class, AddChangeset::plan),
                            PLANS,
                            PAGED)
                    .asTool(
                            "Plan a changeset",
                            "Plans a .changeset file, which asks the next release for a bump. Changes nothing until apply.")
                    .asCommand(group("changeset", "Ask the next release for a bump."))
                    .asCommand("changeset add", "Write a file in .changeset."));

    private ReleaseOperations() {}

    record Release(
            @JsonPropertyDescription("Only these packages, and their dependents.") @Operand("NAME") @OmitEmpty
            List<String> names,

            @JsonPropertyDescription("NAME=major|minor|patch|VERSION.")
            @Flag(value = "NAME=LEVEL", help = "major, minor, patch or a version, whatever commits and changesets say.")
            @OmitEmpty
            List<String> bump,

            @JsonPropertyDescription("A prerelease label, such as rc.")
            @Flag(value = "LABEL", help = "Make prereleases, such as rc. Without it, prereleases graduate.")
            @Nullable
            String pre,

            @JsonPropertyDescription("Changelog prose: NAME=TEXT, or text for all.") @Flag("[NAME=]TEXT") @OmitEmpty
            List<String> notes,

            @JsonPropertyDescription("false: only edit files.") @Flag(negated = true) @Nullable
            Boolean commit,

            @JsonPropertyDescription("false: for a pull request. A later plan tags.") @Flag(negated = true) @Nullable
            Boolean tag,

            @JsonPropertyDescription("Push the branch and tags.") @Nullable
            Boolean push,

            @JsonPropertyDescription("Publish what registries lack.") @Nullable
            Boolean publish,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.release(options());
        }

        Plan planAcross(OperationCall call) {
            if (isOff(push)) {
                throw new VersionxException(
                        ErrorCode.INVALID_ARGUMENT,
                        "A release across members always pushes",
                        "To release without that, plan in each member's directory.");
            }
            return call.fleet().release(options());
        }

        private ReleaseOptions options() {
            boolean commits = !isOff(commit);
            ReleaseRequest.Stages stages =
                    new ReleaseRequest.Stages(commits, tag == null ? commits : tag, isOn(push), isOn(publish));
            return ReleaseOptions.planOnly()
                    .terms(terms(ttl, bind))
                    .request(new ReleaseRequest(names, bump, pre, notes, stages));
        }
    }

    record AddChangeset(
            @JsonPropertyDescription("NAME=major|minor|patch|none.") @Flag("NAME=LEVEL") @OmitEmpty
            List<String> bump,

            @JsonPropertyDescription("Markdown for the changelog.") @Flag("TEXT") @Nullable
            String summary,

            @JsonPropertyDescription("It names no package.") @Nullable
            Boolean empty,

            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            exactlyOne("bump", !bump.isEmpty(), "empty", isOn(empty));
            return core.addChangeset(bump, Objects.requireNonNullElse(summary, ""), planOnly(ttl, bind));
        }
    }
}
