package dev.versionx.testing;

import dev.versionx.json.CanonicalJson;
import dev.versionx.plan.Plan;
import dev.versionx.text.Digest;
import java.util.function.Consumer;
import tools.jackson.databind.node.ObjectNode;

/** Plans that no planner would make, with valid ids. */
public final class Forgery {
    private Forgery() {}

    public static ObjectNode json(Plan plan, Consumer<ObjectNode> edit) {
        ObjectNode wire = plan.toTree();
        edit.accept(wire);
        wire.remove("id");
        return wire.put("id", Digest.of(CanonicalJson.of(wire)).hex());
    }

    public static Plan of(Plan plan, Consumer<ObjectNode> edit) {
        return Plan.fromJson(json(plan, edit));
    }

    public static ObjectNode step(ObjectNode plan, int index) {
        return (ObjectNode) plan.get("steps").get(index);
    }
}
