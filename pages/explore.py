"""Explore: two models, questioned by pointing at a block pair or at a node."""

import pandas as pd
import streamlit as st

from zicore._words import counted, percent
from zicore.analyses.compare.comparison import Comparison
from zicore.analyses.compare.count_figures import count_distribution
from zicore.analyses.compare.drawings import drawings
from zicore.analyses.compare.pictures import Pictures
from zicore.analyses.compare.verdicts import end_titles, terms, unconverged
from zicore.analyses.explore import figures, tables, words
from zicore.analyses.explore.block_pairs import BlockPair, Tallies, block_pair, tally
from zicore.analyses.explore.drawings import MOST_PARTNERS, among_partners, pictures_of_links
from zicore.analyses.explore.neighbourhood import Neighbourhood, neighbourhood
from zicore.dashboard import choosers, pointing, settings, widgets
from zicore.dashboard.pointing import LEFT, RIGHT, SHOW
from zicore.dashboard.settings import Setting, one_of, within
from zicore.dashboard.shell import run_page
from zicore.dashboard.text import plain
from zicore.dashboard.view import View
from zicore.models.family import name_to_type, title

LEVELS = (0.001, 0.01, 0.05, 0.1)
LEAST: Setting[int] = Setting("least", 1, within(1, 2**53), "explore", per_network=True)
AGAINST = Setting("against", settings.MODELS.default[1], name_to_type, "explore")
LEVEL = Setting("level", 0.05, one_of(LEVELS), "explore")
SOUGHT = Setting("find", "", str, "explore", per_network=True)

BLOCKS_SHOWN = 20


def explore(view: View) -> None:
    pointing.listen(view)
    st.title(f"Explore {plain(view.title)}", anchor=False)
    with st.container(horizontal=True, vertical_alignment="center"):
        shown = st.segmented_control(
            "Look at",
            list(pointing.VIEWS),
            format_func=pointing.VIEWS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **SHOW.bind(),
        )
        st.space("stretch")
        if shown == "backbone":
            st.markdown("tested against", width="content")
            choosers.model("Model to test against", AGAINST)
        else:
            choosers.model("First model", LEFT)
            st.markdown("beside", width="content")
            choosers.model("Second model", RIGHT)
    if shown == "backbone":
        return backbone(view)
    result = view.compared(tuple(dict.fromkeys([LEFT.get(), RIGHT.get()])))
    (one_node if shown == "node" else block_pairs)(view, result)
    for note in unconverged(result.fits):
        st.warning(plain(note))
    st.caption(
        f"{plain(terms(view.network, result.fits))} Each model was fitted to the pairs shown here, "
        "which flatters a flexible one. The Models page tries them on pairs that they have not "
        "seen."
    )


def block_pairs(view: View, result: Comparison) -> None:
    network, blocks, titles = view.network, view.blocks, view.block_titles
    asked = choosers.asked_blocks(view)
    chosen = sorted({*range(min(blocks.count, BLOCKS_SHOWN)), *filter(None, asked)})
    job = view.start(tally, result, blocks, chosen)
    tallies: Tallies = view.work.wait(job, "Setting the models against each block pair")
    step = min(LEAST.get().bit_length(), len(tallies.least) - 1)
    row, column = (
        far if own is None else own
        for own, far in zip(asked, tallies.furthest_off(step), strict=True)
    )
    widgets.lead(words.on_tallies(tallies, step))

    left, right = st.columns([6, 5], gap="medium")
    with left:
        how = step, (row, column), pointing.narrow()
        wrong = widgets.once(
            tallies, how, lambda: figures.wrong_block_pairs(tallies, network, blocks, titles, *how)
        )
        widgets.chart(wrong, "wrong-block-pairs", "Click one to see why.")
    with right:
        st.markdown(f"**{plain(words.block_pair_title(network, blocks, row, column))}**")
        st.markdown(words.on_block_pair(tallies, row, column))
        if has_pairs := tallies.pairs[tallies.cell(row, column)]:
            own = widgets.once(
                tallies,
                (row, column),
                lambda: count_distribution(tallies.count_distribution(row, column), height=280),
            )
            widgets.chart(own, "block-pair-counts")
    if has_pairs:
        job = view.start(block_pair, result, blocks, row, column)
        pair: BlockPair = view.work.wait(job, "Listing its pairs")
        for card, model in zip(st.columns(len(result.fits), border=True), result.fits, strict=True):
            card.markdown(f"**{title(model)}**  \n{words.on_q_and_rate(model, pair)}")
    with st.container(horizontal=True):
        choosers.block_pair(view, row, column)
        st.selectbox(
            "The matrices count pairs with",
            tallies.least[1:].tolist(),
            format_func=lambda least: f"{counted(least, 'edge')} or more",
            **LEAST.bind(int(tallies.least[step])),
        )
    if has_pairs:
        st.header("Its pairs", anchor=False)
        part = "" if pair.whole else "Its empty pairs are too many to list."
        name = f"pairs-of-blocks-{blocks.labels[row]}-{blocks.labels[column]}"
        pair_table(pair.pairs, name, part, ends=2)
    members(view, row, column)


def pair_table(table: pd.DataFrame, name: str, how: str = "", ends: int = 1) -> None:
    pointing.node_table(table, "Pairs, and what each model expects of them", name, ends)
    how += " % to meet is the chance of at least one edge. Click a name to see that node."
    widgets.footer(how, name, lambda: table)


def members(view: View, row: int, column: int) -> None:
    network, blocks = view.network, view.blocks
    st.header("Who is in these blocks", anchor=False)
    chosen = dict.fromkeys((row, column))
    for place, block in zip(st.columns(len(chosen)), chosen, strict=True):
        with place:
            nodes = view.most_active[blocks.membership[view.most_active] == block]
            st.markdown(f"Block {plain(view.block_titles[block])} ({counted(len(nodes), 'node')})")
            table = tables.of_nodes(network, nodes)
            pointing.node_table(
                table, f"The members of block {blocks.labels[block]}", f"members {block}", rows=6
            )


def one_node(view: View, result: Comparison) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        node = choosers.node(view)
        name, block = view.network.names[node], view.blocks.membership[node]
        if st.button(plain(f"Block {view.block_titles[block]}"), icon=":material/grid_view:"):
            pointing.explore(blocks=[str(view.blocks.labels[block])] * 2)
    job = view.start(neighbourhood, result, node)
    around: Neighbourhood = view.work.wait(job, "Asking the models about this node")
    widgets.lead(around.summary)
    left, right = st.columns(2, gap="medium")
    if len(around.met):
        strongest = around.links.head(MOST_PARTNERS)
        with left:
            pictures = arranged(view, "Strongest", strongest)
            widgets.draw("neighbourhood", among_partners, pictures, node, hint="Click a partner.")
    if len(around.met) or len(around.missed):
        with right:
            widgets.draw("node-counts", figures.partner_counts, around, tuple(result.fits))
    st.header("Whom the models expect it to meet", anchor=False)
    if around.missed.empty:
        st.markdown("Nobody: no model here gives one of its empty pairs an even chance to meet.")
    else:
        how = (
            f"{counted(len(around.missed), 'empty pair')} with an even chance or more under some "
            f"model, the likeliest under {title(RIGHT.get())} first. Where chances are equal, "
            "their order means nothing."
        )
        pair_table(around.missed, f"{name}-expected-partners", how)
    if len(around.met):
        st.header("Whom it met", anchor=False)
        pair_table(around.met, f"{name}-partners")


def arranged(view: View, name: str, links: pd.DataFrame) -> Pictures:
    job = view.start(
        pictures_of_links, name, links, view.network, view.blocks, view.block_titles, view.seed
    )
    pictures: Pictures = view.work.wait(job, "Drawing it")
    return pictures


def backbone(view: View) -> None:
    network, model = view.network, AGAINST.get()
    job = view.run("backbone", model=model, level=LEVEL.get())
    pairs = view.work.wait(job, "Testing every pair")
    finding, *notes = pairs.attrs["notes"]
    widgets.lead(finding)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sought = st.text_input("Find a node in it", width=260, **SOUGHT.bind())
        st.selectbox(
            "False discoveries",
            LEVELS,
            format_func=percent,
            width=150,
            help="The share of the pairs found that may be there by chance alone.",
            **LEVEL.bind(),
        )
    if len(pairs):
        left, right = st.columns(2, gap="medium")
        with left:
            pictures = arranged(view, "Backbone", pairs)
            hint = "Click a node to explore it."
            widgets.draw("backbone-drawing", drawings, pictures, True, 330, hint=hint)
        columns = end_titles(network) | {"count": "Edges", "expected": "Expected", "p_value": "p"}
        names = pairs["source"] + "\n" + pairs["target"]
        found = pairs[names.str.contains((sought or "").strip(), case=False, regex=False)]
        table = found[list(columns)].rename(columns=columns)
        with right:
            pointing.node_table(table, "The pairs of the backbone", "backbone", ends=2, rows=9)
            how = "p is the chance of so many edges or more; 0 stands for below 1e-300."
            widgets.footer(how, f"backbone-{model}", lambda: pairs)
    st.caption(plain(" ".join(notes)))
    st.header("Which model to test against", anchor=False)
    st.markdown(
        "- **CLCM** finds the pairs that meet more than their nodes' activity explains. Groups "
        "stay in the picture.\n"
        "- **DCSBM** also allows for the blocks, and finds the ties that stand out in a group.\n"
        "- **zi-DCSBM** sets the extra zeros aside, and finds the strong ties.\n"
        "- **nb-**, **zinb-** and **latent** models expect some very large counts, so they leave "
        "little or nothing. Use them to look for outliers and errors in the data."
    )


run_page("explore", explore)
