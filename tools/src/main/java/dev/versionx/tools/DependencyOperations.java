package dev.versionx.tools;

import static dev.versionx.tools.Operation.Trait.NETWORK;
import static dev.versionx.tools.Operation.Trait.PAGED;
import static dev.versionx.tools.Operation.Trait.PLANS;
import static dev.versionx.tools.Requests.BIND;
import static dev.versionx.tools.Requests.TTL;
import static dev.versionx.tools.Requests.isOn;

import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import dev.versionx.Core;
import dev.versionx.json.OmitEmpty;
import dev.versionx.plan.Bind;
import dev.versionx.plan.Plan;
import dev.versionx.text.TimeSpan;
import dev.versionx.update.DependencyRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adding and removing dependencies. */
final class DependencyOperations {
    static final List<Operation<?, ?>> ALL = List.of(new Operation<>(
            "dependency_plan",
            "Plan to add or remove dependencies",
            "Plans to add or remove dependencies of one package, with the lockfile change. Changes nothing until apply.",
            OperationCatalog.planning(Edit.class, Edit::plan),
            PLANS,
            PAGED,
            NETWORK));

    private DependencyOperations() {}

    record Edit(
            @JsonPropertyDescription("NAME or NAME@VERSION.") @OmitEmpty
            List<String> add,

            @OmitEmpty List<String> remove,

            @JsonPropertyDescription("Add for development only.") @Nullable
            Boolean dev,

            @JsonPropertyDescription("The package's directory or manifest.") @Nullable
            String member,

            @Nullable String ecosystem,
            @JsonPropertyDescription(TTL) @Nullable TimeSpan ttl,
            @JsonPropertyDescription(BIND) @Nullable Bind bind) {
        Plan plan(Core core) {
            return core.dependencies(
                    new DependencyRequest(add, remove, isOn(dev), member, ecosystem), Requests.planOnly(ttl, bind));
        }
    }
}
