package dev.versionx.cli;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.tools.PlanComment;
import dev.versionx.tools.Reply;
import dev.versionx.tools.Sarif;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** The forms of a result that other programs read: the values of {@code --format}. */
final class Formats {
    private Formats() {}

    static String render(String format, Reply reply, Context context) {
        if (format.equals("markdown")) {
            return PlanComment.of(context, Plan.fromJson(reply.content()));
        }
        if (format.equals("sarif")) {
            return Json.pretty(Sarif.of(reply.content())) + "\n";
        }
        List<String> lines = reply.content().findValues("events").stream()
                .flatMap(JsonNode::valueStream)
                .map(event -> event + "\n")
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(lines);
        return String.join("", lines);
    }
}
