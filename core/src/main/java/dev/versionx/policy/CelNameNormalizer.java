package dev.versionx.policy;

import dev.cel.bundle.CelBuilder;
import dev.cel.common.CelAbstractSyntaxTree;
import dev.cel.common.CelFunctionDecl;
import dev.cel.common.CelMutableAst;
import dev.cel.common.CelOverloadDecl;
import dev.cel.common.ast.CelConstant;
import dev.cel.common.ast.CelExpr;
import dev.cel.common.ast.CelMutableExpr;
import dev.cel.common.ast.CelMutableExpr.CelMutableCall;
import dev.cel.common.navigation.CelNavigableMutableAst;
import dev.cel.common.navigation.CelNavigableMutableExpr;
import dev.cel.common.types.SimpleType;
import dev.cel.runtime.CelFunctionBinding;
import dev.versionx.workspace.Ecosystems;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Rewrites a CEL expression so that a package's or a tool's name, and whatever it is compared with, are both in their
 * canonical form. The names that it adds start with {@code @}, which no rule can write.
 */
final class CelNameNormalizer {
    /** The variable that holds the id of the names' ecosystem. It is empty for tools. */
    static final String ECOSYSTEM = "@ecosystem";

    private static final String CANONICAL = "@canonical";
    private static final String PATTERN = "@pattern";
    private static final String TOOL = "step.tool";

    private static final Set<String> COMPARISONS =
            Set.of("_==_", "_!=_", "@in", "_[_]", "startsWith", "endsWith", "contains");

    private final Set<String> variables = new HashSet<>(Set.of("step.name", "step.package", "step.packages", TOOL));
    private long lastId;

    private CelNameNormalizer() {}

    static CelBuilder declareIn(CelBuilder builder) {
        return builder.addFunctionDeclarations(declaration(CANONICAL), declaration(PATTERN))
                .addFunctionBindings(
                        CelFunctionBinding.from(CANONICAL, String.class, Object.class, CelNameNormalizer::canonical),
                        CelFunctionBinding.from(PATTERN, String.class, Object.class, CelNameNormalizer::pattern));
    }

    private static CelFunctionDecl declaration(String name) {
        return CelFunctionDecl.newFunctionDeclaration(
                name, CelOverloadDecl.newGlobalOverload(name, SimpleType.DYN, SimpleType.STRING, SimpleType.DYN));
    }

    private static Object canonical(String ecosystem, Object value) {
        if (value instanceof String name) {
            return RuleSubject.Name.canonical(ecosystem.isEmpty() ? null : Ecosystems.named(ecosystem), name);
        } else if (value instanceof Collection<?> list) {
            return list.stream().map(element -> canonical(ecosystem, element)).toList();
        } else if (value instanceof Map<?, ?> map) {
            Map<Object, Object> renamed = new HashMap<>();
            map.forEach((key, entry) -> renamed.put(canonical(ecosystem, key), entry));
            return renamed;
        }
        return value;
    }

    /** A regular expression has no canonical form, but can ignore case where the names do. */
    private static Object pattern(String ecosystem, Object expression) {
        return canonical(ecosystem, "A").equals("a") ? "(?i)" + expression : expression;
    }

    /** Takes a checked tree, and gives one that must be checked again. */
    static CelAbstractSyntaxTree comparingCanonically(CelAbstractSyntaxTree checked) {
        CelMutableAst tree = CelMutableAst.fromCelAst(checked);
        new CelNameNormalizer()
                .rewrite(CelNavigableMutableAst.fromAst(tree)
                        .getRoot()
                        .allNodes()
                        .map(CelNavigableMutableExpr::expr)
                        .toList());
        return tree.toParsedAst();
    }

    private void rewrite(List<CelMutableExpr> nodes) {
        for (CelMutableExpr node : nodes) {
            lastId = Math.max(lastId, node.id());
            if (node.getKind() == CelExpr.ExprKind.Kind.COMPREHENSION && isName(node)) {
                variables.add(node.comprehension().iterVar());
            }
        }
        nodes.stream()
                .filter(node -> node.getKind() == CelExpr.ExprKind.Kind.CALL)
                .map(CelMutableExpr::call)
                .filter(call -> operands(call).anyMatch(this::isName))
                .toList()
                .forEach(this::rewrite);
    }

    private void rewrite(CelMutableCall call) {
        boolean ofTool = operands(call).anyMatch(operand -> isVariable(operand, Set.of(TOOL)));
        if (COMPARISONS.contains(call.function())) {
            call.target().ifPresent(target -> call.setTarget(wrapped(CANONICAL, ofTool, target)));
            call.setArgs(call.args().stream()
                    .map(argument -> wrapped(CANONICAL, ofTool, argument))
                    .toList());
        } else if (call.function().equals("matches")) {
            int last = call.args().size() - 1;
            call.setArg(last, wrapped(PATTERN, ofTool, call.args().get(last)));
        }
    }

    private static Stream<CelMutableExpr> operands(CelMutableCall call) {
        return Stream.concat(call.target().stream(), call.args().stream());
    }

    /** Whether it gives a name, or a list of them. */
    private boolean isName(CelMutableExpr node) {
        return switch (node.getKind()) {
            case COMPREHENSION -> isName(node.comprehension().iterRange());
            case CALL ->
                node.call().function().equals("_[_]")
                        && isName(node.call().args().get(0));
            case LIST -> node.list().elements().stream().anyMatch(this::isName);
            default -> isVariable(node, variables);
        };
    }

    private static boolean isVariable(CelMutableExpr node, Set<String> names) {
        return node.getKind() == CelExpr.ExprKind.Kind.IDENT
                && names.contains(node.ident().name());
    }

    private CelMutableExpr wrapped(String function, boolean ofTool, CelMutableExpr operand) {
        CelMutableExpr ecosystem = ofTool
                ? CelMutableExpr.ofConstant(++lastId, CelConstant.ofValue(""))
                : CelMutableExpr.ofIdent(++lastId, ECOSYSTEM);
        return CelMutableExpr.ofCall(++lastId, CelMutableCall.create(function, ecosystem, operand));
    }
}
