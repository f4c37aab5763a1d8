def test_the_menu_offers_only_what_may_be_opened(client, sign_in_clerk):
    sign_in_clerk("view_member")
    groups = client.get("/admin/").context["sidebar_navigation"]
    assert [item["link"] for group in groups for item in group["items"]] == ["/admin/curves/member/"]


def test_settings_are_folded_away_unless_the_page_is_among_them(office):
    def folded(url):
        return [group["title"] for group in office.get(url).context["sidebar_navigation"] if not group["is_open"]]

    assert folded("/admin/") == ["Settings", "System"]
    assert folded("/admin/portal/token/") == ["System"]
