package dev.versionx.cli.call;

import dev.versionx.host.Context;
import dev.versionx.json.Json;
import dev.versionx.plan.Plan;
import dev.versionx.tools.operation.OperationReply;
import dev.versionx.tools.plan.PullRequestComment;
import dev.versionx.tools.policy.SarifReport;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** The forms of a result that other programs read: the values of {@code --format}. */
final class OutputFormats {
    private OutputFormats() {}

    static String render(String format, OperationReply reply, Context context) {
        if (format.equals("markdown")) {
            return PullRequestComment.of(context, Plan.fromJson(reply.content()));
        }
        if (format.equals("sarif")) {
            return Json.pretty(SarifReport.of(reply.content())) + "\n";
        }
        List<String> lines = reply.content().findValues("events").stream()
                .flatMap(JsonNode::valueStream)
                .map(event -> event + "\n")
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.reverse(lines);
        return String.join("", lines);
    }
}
