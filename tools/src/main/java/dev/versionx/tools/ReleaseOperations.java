package dev.versionx.tools;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.ReleaseOptions;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.release.ReleaseRequest;
import dev.versionx.text.TimeSpan;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The operations that plan releases and changesets. */
final class ReleaseOperations {
    static final List<Operation<?, ?>> ALL = List.of(
            new Operation<>(
                            "release_plan",
                            "Plan a release",
                            "Plans versions, changelogs, a commit and tags in every ecosystem, from changesets or conventional commits. Changes nothing until apply.",
                            OperationCatalog.planning(PlanRelease.class, PlanRelease::plan),
                            Operation.Trait.PLANS,
                            Operation.Trait.PAGED,
                            Operation.Trait.NETWORK)
                    .orAcross(FleetOperations.RELEASE),
            new Operation<>(
                    "changeset_plan",
                    "Plan a changeset",
                    "Plans a .changeset file, which asks the next release for a bump. Changes nothing until apply.",
                    OperationCatalog.planning(AddChangeset.class, AddChangeset::plan),
                    Operation.Trait.PLANS,
                    Operation.Trait.PAGED));

    private ReleaseOperations() {}

    record PlanRelease(
            @JsonPropertyDescription("Only these packages, and their dependents.") @OmitEmpty
            List<String> names,

            @JsonPropertyDescription("NAME=major|minor|patch|VERSION.") @OmitEmpty
            List<String> bump,

            @JsonPropertyDescription("A prerelease label, such as rc.") @Nullable
            String pre,

            @JsonPropertyDescription("Changelog prose: NAME=TEXT, or text for all.") @OmitEmpty
            List<String> notes,

            @JsonPropertyDescription("false: only edit files.") @Nullable
            Boolean commit,

            @JsonPropertyDescription("false: for a pull request. A later plan tags.") @Nullable
            Boolean tag,

            @JsonPropertyDescription("Push the branch and tags.") @Nullable
            Boolean push,

            @JsonPropertyDescription("Publish what registries lack.") @Nullable
            Boolean publish,

            @JsonPropertyDescription(Requests.TTL) @Nullable TimeSpan ttl,

            @JsonPropertyDescription(Requests.BIND) @Nullable
            Bind bind) {
        Plan plan(Core core) {
            return core.release(options());
        }

        ReleaseOptions options() {
            boolean commits = !Requests.isOff(commit);
            ReleaseRequest.Stages stages = new ReleaseRequest.Stages(
                    commits, tag == null ? commits : tag, Requests.isOn(push), Requests.isOn(publish));
            return ReleaseOptions.planOnly()
                    .terms(Requests.terms(ttl, bind))
                    .request(new ReleaseRequest(names, bump, pre, notes, stages));
        }
    }

    record AddChangeset(
            @JsonPropertyDescription("NAME=major|minor|patch|none.") @OmitEmpty
            List<String> bump,

            @JsonPropertyDescription("Markdown for the changelog.") @Nullable
            String summary,

            @JsonPropertyDescription("It names no package.") @Nullable
            Boolean empty,

            @JsonPropertyDescription(Requests.TTL) @Nullable TimeSpan ttl,

            @JsonPropertyDescription(Requests.BIND) @Nullable
            Bind bind) {
        Plan plan(Core core) {
            Requests.exactlyOne("bump", !bump.isEmpty(), "empty", Requests.isOn(empty));
            return core.addChangeset(bump, Objects.requireNonNullElse(summary, ""), Requests.planOnly(ttl, bind));
        }
    }
}
